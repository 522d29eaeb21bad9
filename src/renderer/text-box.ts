import type { TextBoxBridge } from '../shared/page-dialogs.js';
import { fillStrings, part, setPageLanguage, setTexts } from './dom.js';

const { textBox } = window as unknown as { textBox: TextBoxBridge };
const input = part<HTMLInputElement>(document, 'input');

part(document, '#accept').addEventListener('click', () => textBox.answer(input.value));
part(document, '#cancel').addEventListener('click', () => textBox.answer(null));
document.addEventListener('keydown', ({ key, target, isComposing }) => {
  if (isComposing) return;
  if (key === 'Escape') textBox.answer(null);
  if (key === 'Enter' && target === input) textBox.answer(input.value);
});

void textBox.question().then(({ title, message, suggestion, isSecret, translation }) => {
  setPageLanguage(translation);
  fillStrings(document);
  setTexts(document, { '#title': title, '#message': message });
  document.title = title;
  if (isSecret) input.type = 'password';
  input.value = suggestion;
  part<HTMLDialogElement>(document, 'dialog').showModal();
  input.select();
});
