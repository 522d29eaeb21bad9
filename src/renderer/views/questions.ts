import type { Appearance, AppCard } from '../../shared/appearance.js';
import type { ConfirmPackages, PickRuntime } from '../../shared/states.js';
import { strings } from '../../shared/strings.js';
import { fromTemplate, keepIf, part, setTexts, type Screen } from '../dom.js';

export function packagesScreen(question: ConfirmPackages, app: AppCard): Screen {
  const root = fromTemplate('confirm-packages');
  setTexts(root, {
    h1: strings.packagesTitle(question.packages.length),
    '.advice': strings.packagesText(app.name, strings.language[question.language]),
    code: question.destination,
  });
  for (const { name, wanted, installed } of question.packages) {
    const item = fromTemplate('package');
    const found = installed && strings.packageFound(installed);
    setTexts(item, { strong: name, '.wanted': wanted, '.found': found });
    part(root, 'ul').append(item);
  }
  part(root, '.primary').addEventListener('click', () => window.lifecycle.confirmPackages(true));
  part(root, '.decline').addEventListener('click', () => window.lifecycle.confirmPackages(false));
  return { root };
}

export function runtimeScreen(
  question: PickRuntime,
  app: AppCard,
  { isSuite }: Appearance,
): Screen {
  const root = fromTemplate('pick-runtime');
  const language = strings.language[question.language];
  setTexts(root, {
    h1: strings.runtimeTitle(language),
    '.advice': strings.runtimeText(app.name, language, question.options.length),
  });
  keepIf(isSuite, root, '[data-command=backToLauncher]');
  const radios = question.options.map(({ version, origin, executable }, index) => {
    const option = fromTemplate('runtime');
    setTexts(option, { strong: `${language} ${version}`, '.origin': origin, code: executable });
    keepIf(index === 0, option, '.badge');
    part(root, '.options').append(option);
    const radio = part<HTMLInputElement>(option, 'input');
    radio.checked = radio.toggleAttribute('data-focus', index === 0);
    return radio;
  });
  root.addEventListener('submit', (event) => {
    event.preventDefault();
    window.lifecycle.pickRuntime(radios.findIndex(({ checked }) => checked));
  });
  return { root };
}
