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
  name: key(name, '', 'The name that people see: window title, About, the installed app.', {
    shownDefault: "the folder's name",
  }),
  slug: key(
    name,
    '',
    'The lasting identity, used in the app id, the data folder and file names. Renaming the app does not change it.',
    { shownDefault: "from the folder's name" },
  ),
  version: key(version, '1.0.0', 'Version of the built app.'),
  description: optional(line, 'One line for About and installer metadata.', COSMETIC),
  author: optional(author, 'Who made the app. An address adds an Email button to About.', COSMETIC),
  homepage: optional(webUrl, 'Adds a Website button to About.'),
  copyright: optional(line, 'Notice for About and file properties.', COSMETIC),
  entry: optional(
    filePath,
    "The app's folder or file within the project, `pkg::function` for an R package, or `pkg.module:app` for Python.",
    { shownDefault: 'detected' },
  ),
  exclude: key(
    listOf({ ...filePath, label: 'globs' }),
    [],
    'Files left out of an export, as in .gitignore. A glob that starts with `!` keeps a file that would be left out.',
  ),
});

export const logging = section({
  log_dir: optional(filePath, 'The log folder: an absolute path, or one that starts with `~`.', {
    shownDefault: "`logs` in the app's data folder",
  }),
  log_level: key(
    oneOf(['debug', 'info', 'warn', 'error'], { warning: 'warn' }),
    'info',
    'Lowest level that is logged.',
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
  platforms: key(listOf(platform), [platformOf(process.platform)], 'Systems to build for.', {
    shownDefault: 'this machine',
  }),
  architectures: key(
    listOf(architecture),
    [process.arch === 'arm64' ? 'arm64' : 'x64'],
    'Processors to build for. `bundled` and `auto-download` take one platform and one processor.',
    { shownDefault: 'this machine' },
  ),
  targets: key(listOf(oneOf(TARGETS)), [], 'Formats to build.', {
    shownDefault: "the platform's usual",
  }),
});

export const apps = z.preprocess(
  (value) => (isRecord(value) ? [value] : (value ?? [])),
  z.array(
    section({
      id: required(id, 'Names the app in `--app` and in its storage.'),
      name: required(name, 'Title of its card.'),
      path: required(filePath, "The app's folder, inside the suite's."),
      entry: optional(filePath, 'As `app.entry`, from that folder.', { shownDefault: 'detected' }),
      type: optional(appType, "This app's language.", {
        shownDefault: '`build.type`, else detected',
      }),
      runtime_strategy: optional(oneOf(STRATEGIES), "This app's strategy.", {
        shownDefault: "the suite's",
      }),
      description: optional(line, 'Text of its card.', COSMETIC),
      icon: optional(filePath, 'Image of its card.', COSMETIC),
    }),
    'must be a list of apps, each with id, name and path',
  ),
);
