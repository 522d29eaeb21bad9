import type { Appearance, AppCard } from '../../shared/appearance.js';
import { text } from '../../shared/messages.js';
import { LANGUAGE_NAME } from '../../shared/states.js';
import { announce, fromTemplate, part, setTexts, type Screen } from '../dom.js';
import { indexAfterKey, initialOf, matches } from './launcher-rules.js';

const MOST_WITHOUT_FILTER = 8;
const TINTS = 6;

export function launcherScreen({ name, description, apps }: Appearance): Screen {
  const root = fromTemplate('launcher');
  setTexts(root, { h1: name, '.advice': description ?? text('launcher.choose') });
  const list = part(root, '.cards');
  const items = apps.map(card);
  list.append(...items);
  const buttons = () => [...list.querySelectorAll<HTMLElement>('li:not([hidden]) button')];

  const filter = part<HTMLInputElement>(root, 'input');
  filter.placeholder = text('launcher.filter');
  filter.hidden = apps.length <= MOST_WITHOUT_FILTER;
  (filter.hidden ? part(list, 'button') : filter).dataset.focus = '';
  filter.addEventListener('input', () => {
    apps.forEach((app, index) => (items[index]!.hidden = !matches(app, filter.value)));
    const count = buttons().length;
    part(root, '.empty').hidden = count > 0;
    announce(count > 0 ? text('launcher.found', { count }) : text('launcher.none-found'));
  });
  filter.addEventListener('keydown', (event) => {
    if (event.isComposing || (event.key !== 'Enter' && event.key !== 'ArrowDown')) return;
    event.preventDefault();
    if (event.key === 'Enter' && filter.value.trim()) buttons()[0]?.click();
    else buttons()[0]?.focus();
  });

  list.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    // Typing goes to the filter, wherever the focus is.
    if (!filter.hidden && /^(\S|Backspace)$/u.test(event.key)) return filter.focus();
    const all = buttons();
    const columns = getComputedStyle(list).gridTemplateColumns.split(' ').length;
    const next = indexAfterKey(
      event.key,
      all.indexOf(event.target as HTMLElement),
      columns,
      all.length,
    );
    if (next === undefined) return;
    event.preventDefault();
    (all[next] ?? filter).focus();
  });
  return { root };
}

function card(app: AppCard, index: number): HTMLElement {
  const item = fromTemplate('card');
  setTexts(item, {
    '.name': app.name,
    '.description': app.description,
    '.badge': LANGUAGE_NAME[app.language],
  });
  const icon = part(item, '.icon');
  const showInitial = () => {
    icon.textContent = initialOf(app.name);
    icon.dataset.tint = String(index % TINTS);
  };
  if (app.iconUrl) {
    const lazy = { alt: '', loading: 'lazy', decoding: 'async', onerror: showInitial };
    icon.append(Object.assign(new Image(), lazy, { src: app.iconUrl }));
  } else showInitial();
  const button = part(item, 'button');
  button.dataset.appId = app.id;
  button.addEventListener('click', () => window.lifecycle.openApp(app.id));
  return item;
}
