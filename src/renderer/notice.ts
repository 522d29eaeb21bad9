import { text } from '../shared/messages.js';
import type { NoticeBridge } from '../shared/notice.js';
import { fillStrings, keepIf, part, setPageLanguage, setTexts } from './dom.js';

const { notice } = window as unknown as { notice: NoticeBridge };
const main = part(document, 'main');

// No button takes the focus: a key that was meant for the app must not reload it.
for (const action of ['reload', 'viewLogs', 'dismiss'] as const) {
  part(main, `#${action}`).addEventListener('click', () => notice.ask(action));
}
document.addEventListener('keydown', ({ key }) => {
  if (key === 'Escape') notice.ask('dismiss');
});

notice.listen(({ error, translation }) => {
  setPageLanguage(translation);
  fillStrings(main);
  document.title = text('notice.title');
  setTexts(main, { pre: error });
  keepIf(Boolean(error), main, 'section');
  main.hidden = false;
  new ResizeObserver(() => notice.ask(main.getBoundingClientRect().height)).observe(main);
});
