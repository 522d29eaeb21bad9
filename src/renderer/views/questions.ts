import type { Appearance, AppCard } from '../../shared/appearance.js';
import { text } from '../../shared/messages.js';
import { LANGUAGE_NAME, type ConfirmPackages, type PickRuntime } from '../../shared/states.js';
import { fromTemplate, keepIf, part, setTexts, type Screen } from '../dom.js';

export function packagesScreen(question: ConfirmPackages, app: AppCard): Screen {
  const root = fromTemplate('confirm-packages');
  setTexts(root, {
    h1: text('question.packages-title', { count: question.packages.length }),
    '.advice': text('question.packages', {
      app: app.name,
      language: LANGUAGE_NAME[question.language],
    }),
  });
  // The folder is set as code, wherever the sentence has it.
  const [before = '', ...after] = text('question.packages-destination', { folder: '\0' }).split(
    '\0',
  );
  const folder = Object.assign(document.createElement('code'), {
    textContent: question.destination,
  });
  part(root, '.note').append(before, folder, ...after);
  for (const { name, wanted, installed } of question.packages) {
    const item = fromTemplate('package');
    const found = installed && text('question.package-found', { version: installed });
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
  const language = LANGUAGE_NAME[question.language];
  const reason =
    question.options.length > 1 ? 'question.several-runtimes' : 'question.only-runtime';
  setTexts(root, {
    h1: text('question.runtime-title', { language }),
    '.advice': text(reason, { app: app.name, language }),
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
