import { describe, expect, test } from 'vitest';
import { manifestOf } from '../../../e2e/desktop/manifest.js';
import { aboutText } from './about-text.js';
import type { Commands } from './commands.js';
import { contextTemplate, type Clicked } from './context-template.js';
import type { Item } from './menu-items.js';
import { itemState, menuTemplate, type MenuInput } from './menu-template.js';

const commands = {} as Commands;
const nameOf = (item: Item) => (item.submenu ? item.label : item.role) ?? item.label ?? '|';
const names = (items: Item[]) =>
  items
    .filter((item) => item.visible !== false)
    .map(nameOf)
    .join(', ');

async function menus(platform: NodeJS.Platform, config = {}, more: Partial<MenuInput> = {}) {
  const manifest = await manifestOf(config);
  const input = {
    manifest,
    platform,
    commands,
    allowsDevTools: false,
    added: { file: [], help: [] },
    ...more,
  };
  const template = menuTemplate(input) ?? [];
  const entries = template.map(
    (menu) => [nameOf(menu).replace('&', ''), menu.submenu as Item[]] as const,
  );
  return {
    items: entries.flatMap(([, items]) => items),
    shown: Object.fromEntries(entries.map(([label, items]) => [label, names(items)])),
  };
}

const FULL = {
  Edit: 'undo, redo, |, cut, copy, paste, selectAll, |, Find…, Find Next, Find Previous',
  View: 'Back, Forward, |, Reload, Force Reload, |, Reset Zoom, Zoom In, Zoom Out, |, togglefullscreen',
  Help: 'View Logs, |, About',
};
const MINIMAL = { Edit: 'cut, copy, paste, selectAll', Help: FULL.Help };
const minimal = { menu: { template: 'minimal' } };
const off = { menu: { enabled: false } };

test.each(['linux', 'win32'] as const)('the templates on %s', async (platform) => {
  const full = await menus(platform);
  expect(full.shown).toEqual({
    ...FULL,
    File: 'Open Bookmark Link…, |, Save as PDF…, Print…, |, Quit',
    Window: 'minimize, Zoom',
  });
  expect(full.items.find(({ label }) => label === 'Quit')).toHaveProperty('accelerator', 'Ctrl+Q');
  expect((await menus(platform, minimal)).shown).toEqual({
    ...MINIMAL,
    File: 'Open Bookmark Link…, |, Quit',
  });
  expect((await menus(platform, off)).shown).toEqual({});
});

test('the templates on macOS', async () => {
  expect((await menus('darwin')).shown).toEqual({
    ...FULL,
    Demo: 'About Demo, |, services, |, hide, hideOthers, unhide, |, quit',
    File: 'Open Bookmark Link…, |, Save as PDF…, Print…, |, close',
    Window: 'minimize, zoom',
  });
  const Demo = 'About Demo, |, quit';
  expect((await menus('darwin', minimal)).shown).toEqual({
    ...MINIMAL,
    Demo,
    File: 'Open Bookmark Link…, |, close',
  });
  expect((await menus('darwin', off)).shown).toEqual({ Demo, Edit: MINIMAL.Edit });
});

describe.each(['linux', 'win32', 'darwin'] as const)('on %s', (platform) => {
  test.each(['default', 'minimal'])(
    'the %s template takes what is configured',
    async (template) => {
      const apps = ['R&D', 'Sales'].map((name, index) => ({ id: `a${index}`, name, path: 'app' }));
      const config = { apps, menu: { template, help_url: 'https://example.org' } };
      const added = { file: [], help: [{ label: 'Extra' }] };
      const { shown, items } = await menus(platform, config, { allowsDevTools: true, added });
      expect(shown.Apps).toBe('Back to Launcher, |, R&&D, Sales');
      expect(shown.Help).toBe('Documentation, View Logs, |, Extra, |, About');
      expect(shown.View).toMatch(/Toggle Developer Tools$/);
      const keys = items.flatMap(({ accelerator }) => accelerator ?? []);
      expect(new Set(keys).size).toBe(keys.length);
      expect(keys).toContain('CmdOrCtrl+F');
      expect(keys).toContain(platform === 'darwin' ? 'Cmd+[' : 'Alt+Left');
    },
  );
});

test('items follow the state', () => {
  const running = { view: 'running', appId: 'a' } as const;
  const ids = ['print', 'backToLauncher', 'app:a', 'app:b', 'about'];
  const [on, no] = [{ enabled: true }, { enabled: false }];
  const [ticked, clear] = [{ checked: true }, { checked: false }];
  expect(ids.map((id) => itemState(id, running))).toEqual([on, on, ticked, clear, {}]);
  expect(ids.map((id) => itemState(id, { view: 'launcher' }))).toEqual([no, no, clear, clear, {}]);
});

test('the context menu fits what was clicked', () => {
  const act = () => {};
  const actions = { openLink: act, copyImage: act, saveImage: act, reload: act, print: act };
  const nothing = {
    linkURL: '',
    srcURL: '',
    selectionText: '',
    isEditable: false,
    editFlags: {},
  } as Clicked;
  const menu = (clicked: Partial<Clicked>) =>
    names(contextTemplate({ ...nothing, ...clicked }, actions));
  expect(menu({})).toBe('Reload, |, Print…');
  expect(menu({ selectionText: 'a' })).toBe('copy');
  expect(menu({ isEditable: true, selectionText: 'a' })).toBe(
    'undo, redo, |, cut, copy, paste, selectAll',
  );
  expect(menu({ linkURL: 'https://example.org', mediaType: 'image', srcURL: 'data:,' })).toBe(
    'Open Link, |, Copy Image, Save Image As…',
  );
  expect(menu({ mediaType: 'canvas' })).toBe('Copy Image');
});

test("About shows the app's metadata", async () => {
  expect(aboutText(await manifestOf())).toMatchObject({ detail: 'Version 1.0.0', links: [] });
  const app = {
    name: 'Demo',
    description: 'Counts things.',
    author: 'Data Team <data+app@example.org>',
    homepage: 'https://example.org/',
    copyright: '© Example',
  };
  expect(aboutText(await manifestOf({ app }))).toEqual({
    title: 'About Demo',
    message: 'Demo',
    detail: 'Version 1.0.0\n\nCounts things.\n\nBy Data Team\n© Example',
    links: [
      { label: 'Website', url: 'https://example.org/' },
      { label: 'Email', url: 'mailto:data%2Bapp@example.org' },
    ],
  });
});
