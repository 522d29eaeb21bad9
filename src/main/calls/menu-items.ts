import type { AppItem } from '../desktop/app-items.js';
import { literal } from '../desktop/menu-items.js';
import { showAppItems } from '../desktop/menu.js';
import { callSource, setInput } from '../pages/probes.js';
import { labelArgument, perRun, textArgument, type Call } from './call.js';
import { parseShortcut } from './shortcut.js';

const MAX_ITEMS = 50;

const clicksOf = perRun(() => new Map<string, number>());

const itemsOf = perRun(({ signal }) => {
  signal.addEventListener('abort', () => showAppItems([]));
  return new Map<string, AppItem>();
});

export function addMenuItem(call: Call): boolean {
  const [id, items] = [inputName(call), itemsOf(call)];
  const [label, shortcut] = [labelArgument(call, 'label', 80), labelArgument(call, 'shortcut')];
  if (!label) throw new Error('A menu item needs a label.');
  if (!items.has(id) && items.size >= MAX_ITEMS) {
    throw new Error(`An app may have at most ${MAX_ITEMS} menu items.`);
  }
  items.set(id, {
    menu: labelArgument(call, 'menu', 30) ?? 'File',
    item: {
      label: literal(label),
      accelerator: shortcut && parseShortcut(shortcut),
      enabled: call.args.enabled !== false,
      click: () => tellOfClick(call, id),
    },
  });
  showAppItems([...items.values()]);
  return true;
}

export function removeMenuItem(call: Call): boolean {
  const items = itemsOf(call);
  if (!items.delete(inputName(call))) return false;
  showAppItems([...items.values()]);
  return true;
}

function inputName(call: Call): string {
  const id = textArgument(call, 'id');
  if (/^[\p{L}\p{N}_.-]{1,200}$/u.test(id)) return id;
  throw new Error("A menu item's id may hold only letters, digits, dots, - and _.");
}

function tellOfClick(call: Call, id: string): void {
  const { window, lifecycle } = call.shell;
  const [frame, url] = [window.appContents?.mainFrame, lifecycle.running?.url];
  // The window may be showing a sign-in page.
  if (!frame || !url || frame.origin !== new URL(url).origin) return;
  const clicks = clicksOf(call);
  const count = (clicks.get(id) ?? 0) + 1;
  clicks.set(id, count);
  frame.executeJavaScript(callSource(setInput, id, count)).catch(() => {});
}
