import { fromTemplate, part, setTexts } from '../dom.js';

/** A frame for the author's HTML, which runs no script there. The theme gives it its address. */
export function customPage(title: string): HTMLElement {
  const root = fromTemplate('custom');
  setTexts(root, { h1: title });
  part(root, 'iframe').title = title;
  return root;
}
