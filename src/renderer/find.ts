import type { FindBridge } from '../shared/find.js';
import { text } from '../shared/messages.js';
import { fillStrings, part, setPageLanguage } from './dom.js';

const { findBar } = window as unknown as { findBar: FindBridge };
const input = part<HTMLInputElement>(document, 'input');
const status = part(document, '[role=status]');

input.addEventListener('input', () => {
  if (!input.value) status.textContent = '';
  findBar.ask({ action: 'search', text: input.value });
});
document.addEventListener('keydown', ({ key, shiftKey, target, isComposing }) => {
  if (isComposing) return;
  if (key === 'Escape') findBar.ask({ action: 'close' });
  if (key === 'Enter' && target === input) findBar.ask({ action: shiftKey ? 'previous' : 'next' });
});
for (const action of ['previous', 'next', 'close'] as const) {
  part(document, `#${action}`).addEventListener('click', () => findBar.ask({ action }));
}

findBar.listen((news) => {
  if (news.kind === 'opened') {
    setPageLanguage(news.translation);
    fillStrings(document);
    document.title = input.placeholder = text('find-bar.title');
    input.value = news.text;
    input.focus();
    input.select();
  } else if (input.value) {
    const { current, total } = news;
    status.textContent = total
      ? text('find-bar.matches', { current, total })
      : text('find-bar.no-matches');
  }
});
