import path from 'node:path';
import type { WebContents } from 'electron';
import { stateFolder } from '../../system/folders.js';
import { openStore } from '../../system/store.js';
import type { Shell } from '../shell.js';

const STEPS = [0.5, 0.67, 0.75, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3];

/** One zoom for all pages, kept between launches. Gives the way to change it. */
export function setUpZoom({ events, folders }: Shell): (change: 'in' | 'out' | 'reset') => void {
  const isStep = (value: unknown): value is number => STEPS.includes(value as number);
  const store = openStore(path.join(stateFolder(folders), 'zoom.json'), 1, isStep);
  const pages = new Set<WebContents>();
  let factor = store.read() ?? 1;

  const apply = (page: WebContents) => {
    if (Math.abs(page.getZoomFactor() - factor) > 0.001) page.setZoomFactor(factor);
  };
  function zoom(change: 'in' | 'out' | 'reset'): void {
    const step = STEPS[STEPS.indexOf(factor) + (change === 'in' ? 1 : -1)] ?? factor;
    const next = change === 'reset' ? 1 : step;
    if (next === factor) return;
    factor = next;
    pages.forEach(apply);
    store.write(factor);
  }

  events.on('contents', (page) => {
    pages.add(page);
    page.once('destroyed', () => pages.delete(page));
    page.on('did-navigate', () => apply(page));
    // Ctrl and the mouse wheel.
    page.on('zoom-changed', (_event, direction) => zoom(direction));
  });
  return zoom;
}
