import { z } from 'zod';
import { isRecord } from '../../system/store.js';
import { STRATEGIES } from '../strategy-names.js';
import { author } from './compound-kinds.js';
import { COSMETIC, key, optional, required, section } from './key.js';
import { filePath, line, listOf, matching, name, oneOf, webUrl } from './kinds.js';

export const TARGETS = [
  'dir',
  'tar.gz',
  'zip',
  'appimage',
  'deb',
  'rpm',
  'snap',
  'flatpak',
  'nsis',
  'dmg',
] as const;
export const PLATFORMS = ['mac', 'win', 'linux'] as const;
export const ARCHITECTURES = ['x64', 'arm64'] as const;

const appType = oneOf(['r-shiny', 'py-shiny']);
const platform = oneOf(PLATFORMS, {
  macos: 'mac',
  darwin: 'mac',
  windows: 'win',
  win32: 'win',
});
const architecture = oneOf(ARCHITECTURES, { x86_64: 'x64', amd64: 'x64', aarch64: 'arm64' });
const version = matching(
  'version',
  'a version such as 1.2.0',
  /^v?\d+(?:\.\d+){0,3}(?:[-+][\dA-Za-z.+-]+)?$/,
);
const id = matching(
  'text',
  'up to 64 letters, digits, "-", "_" and ".", the first a letter or digit',
  /^[A-Za-z\d][\w.-]{0,63}$/,
);

const platformOf = (node: NodeJS.Platform) =>
  node === 'darwin' ? 'mac' : node === 'win32' ? 'win' : 'linux';

export const app = section({
  name: key(
    name,
    '',
    "The name that people see in the window's title, in About and on the installed app.",
    {
      shownDefault: "the folder's name",
    },
  ),
  slug: key(
    name,
    '',
    "The app's lasting identity, used in its id, its data folder and its file names. Keep it once you have shipped.",
    { shownDefault: "from the folder's name" },
  ),
  version: key(
    version,
    '1.0.0',
    "The app's version. An R-style one such as 1.0.0.9000 sorts between 1.0.0 and 1.0.1.",
  ),
  description: optional(
    line,
    'One line that says what the app does, for About, the launcher and the installers.',
    COSMETIC,
  ),
  author: optional(author, 'Who made the app. An address adds an Email button to About.', COSMETIC),
  homepage: optional(webUrl, 'Adds a Website button to About.'),
  copyright: optional(
    line,
    "The copyright notice in About and in the program's file properties.",
    COSMETIC,
  ),
  entry: optional(
    filePath,
    "The app's folder or file within the project, `pkg::function` for an R package, or `pkg.module:app` for Python.",
    { shownDefault: 'detected' },
  ),
  exclude: key(
    listOf({ ...filePath, label: 'globs' }),
    [],
    'Files to leave out of an export, written as in .gitignore. A pattern with no slash matches at any depth, and one that starts with `!` keeps a file.',
  ),
});

export const logging = section({
  log_dir: optional(filePath, 'The log folder: an absolute path, or one that starts with `~`.', {
    shownDefault: "`logs` in the app's data folder",
  }),
  log_level: key(
    oneOf(['debug', 'info', 'warn', 'error'], { warning: 'warn' }),
    'info',
    "The lowest level that is logged. The app's own output has the level `info`.",
    COSMETIC,
  ),
});

export const build = section({
  type: optional(appType, "The app's language.", { shownDefault: 'detected' }),
  runtime_strategy: key(
    oneOf(STRATEGIES),
    'shinylive',
    'Where R or Python comes from. When it is unstated, `run` and `verify` take `system`.',
  ),
  platforms: key(listOf(platform), [platformOf(process.platform)], 'The systems to build for.', {
    shownDefault: 'this machine',
  }),
  architectures: key(
    listOf(architecture),
    [process.arch === 'arm64' ? 'arm64' : 'x64'],
    'The processors to build for.',
    { shownDefault: 'this machine' },
  ),
  targets: key(listOf(oneOf(TARGETS)), [], 'The formats to build.', {
    shownDefault: "the platform's usual",
  }),
});

export const apps = z.preprocess(
  (value) => (isRecord(value) ? [value] : (value ?? [])),
  z.array(
    section({
      id: required(
        id,
        'Names the app in `--app` and in its storage. It has up to 64 letters, digits, `-`, `_` and `.`, and must differ from the others by more than letter case.',
      ),
      name: required(name, "The title of the app's card. A list of only one app has no launcher."),
      path: required(
        filePath,
        "The app's folder, inside the suite's. It may also be an exported Shinylive site, or one page of one.",
      ),
      entry: optional(
        filePath,
        "The app's file or launcher within that folder, written like `app.entry`.",
        { shownDefault: 'detected' },
      ),
      type: optional(appType, "This app's language.", {
        shownDefault: '`build.type`, else detected',
      }),
      runtime_strategy: optional(oneOf(STRATEGIES), "This app's strategy. `--strategy` beats it.", {
        shownDefault: "the suite's",
      }),
      description: optional(line, "The text of the app's card.", COSMETIC),
      icon: optional(
        filePath,
        "The image of the app's card. Without one, the card shows the name's initial.",
        COSMETIC,
      ),
    }),
    'must be a list of apps, each with id, name and path',
  ),
);
