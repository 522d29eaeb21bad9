import { expect, test } from 'vitest';
import { cacheFolder, userDataFolder } from './folders.js';

test.each([
  ['linux', {}, '/h', '/h/.config/shinydesk/a', '/h/.cache/shinydesk'],
  [
    'linux',
    { XDG_CONFIG_HOME: '/c', XDG_CACHE_HOME: '/k' },
    '/h',
    '/c/shinydesk/a',
    '/k/shinydesk',
  ],
  [
    'linux',
    { SNAP_USER_COMMON: '/s', XDG_CONFIG_HOME: '/7' },
    '/h',
    '/s/shinydesk/a',
    '/s/.cache/shinydesk',
  ],
  ['darwin', {}, '/h', '/h/Library/Application Support/shinydesk/a', '/h/Library/Caches/shinydesk'],
  [
    'win32',
    {},
    'C:\\h',
    'C:\\h\\AppData\\Roaming\\shinydesk\\a',
    'C:\\h\\AppData\\Local\\shinydesk\\Cache',
  ],
] as const)(
  'on %s with %o, data and cache are per-user folders',
  (platform, env, home, data, cache) => {
    expect(userDataFolder('a', env, platform, home)).toBe(data);
    expect(cacheFolder(env, platform, home)).toBe(cache);
  },
);
