import { expect, test } from 'vitest';
import { manifestOf } from '../../../e2e/desktop/manifest.js';
import { isTrayIconShown } from './tray-presence.js';
import { routeOf, trayStatus } from './tray-rules.js';

test.each([
  [{}, ['taskbar', 'quit']],
  [{ close_to_tray: true }, ['taskbar', 'quit']],
  [{ enabled: true }, ['tray', 'quit']],
  [{ enabled: true, close_to_tray: true }, ['tray', 'tray']],
  [{ enabled: true, close_to_tray: true, minimize_to_tray: false }, ['taskbar', 'tray']],
])(
  '%j routes minimise and close to %j, and never to a tray that is absent',
  async (tray, routes) => {
    const { config } = await manifestOf({ tray });
    const both = (hasTray: boolean) =>
      (['minimize', 'close'] as const).map((button) => routeOf(button, config.tray, hasTray));
    expect(both(true)).toEqual(routes);
    expect(both(false)).toEqual(['taskbar', 'quit']);
  },
);

test.each([
  ['win32', true],
  ['darwin', true],
  ['linux', false],
] as const)(
  'with no bus and no display, a tray on %s counts as shown: %s',
  async (platform, shown) => {
    expect(await isTrayIconShown(platform, {})).toBe(shown);
  },
);

test('the status names the app in a suite', async () => {
  const apps = ['One', 'Two'].map((name) => ({ id: name.toLowerCase(), name, path: 'app' }));
  const state = { view: 'running', appId: 'two' } as const;
  expect(trayStatus(state, await manifestOf())).toBe('Running');
  expect(trayStatus(state, await manifestOf({ apps }))).toBe('Two: Running');
});
