import fs from 'node:fs';
import path from 'node:path';
import type { PythonDependencies } from '../../config/dependencies.js';
import { isFile } from '../../system/files.js';
import { optionName, parseIni } from '../../system/ini.js';
import { homeFolder } from '../../system/search-path.js';

/** pip's options by their long names, such as `index-url`. */
export type PipSettings = Partial<Record<string, string>>;
export type Indexes = Pick<PythonDependencies, 'repositories' | 'extraIndexes'>;

// These options choose where pip installs. They are dropped, since shinydesk chooses that.
const DROPPED = ['user', 'target', 'prefix', 'root', 'python', 'require-virtualenv', 'config-file'];

/** What pip is configured with on this machine, with the app's own indexes on top. */
export function pipSettings(
  env: NodeJS.ProcessEnv,
  indexes?: Indexes,
  prefix?: string,
): PipSettings {
  const files = pipConfigFiles(process.platform, env, homeFolder(env), prefix).filter(isFile);
  const sections = files.map((file) => parseIni(fs.readFileSync(file, 'utf8')));
  const fromEnv = Object.entries(env)
    .filter(([key, value]) => key.startsWith('PIP_') && value)
    .map(([key, value]) => [optionName(key.slice(4)), value] as const);
  const settings: PipSettings = Object.fromEntries([
    ...['global', 'install'].flatMap((name) =>
      sections.flatMap((all) => [...(all.get(name) ?? [])]),
    ),
    ...fromEnv,
  ]);
  for (const name of DROPPED) delete settings[name];

  const [first, ...others] = indexes?.repositories ?? [];
  if (first) delete settings['no-index'];
  const extra = first ? others : listOf(settings['extra-index-url']);
  return {
    ...settings,
    'index-url': first ?? settings['index-url'] ?? env.UV_DEFAULT_INDEX ?? env.UV_INDEX_URL,
    'extra-index-url': [...extra, ...(indexes?.extraIndexes ?? [])].join(' '),
  };
}

export const listOf = (value = ''): string[] => value.split(/\s+/).filter(Boolean);

export const isOn = (value = ''): boolean => /^(1|y|yes|t|true|on)$/i.test(value);

export const indexesOf = (settings: PipSettings): string[] =>
  isOn(settings['no-index'])
    ? []
    : [settings['index-url'], settings['extra-index-url']].flatMap((value) => listOf(value));

/** The files that pip reads, the last of which wins. */
export function pipConfigFiles(
  platform: NodeJS.Platform,
  env: NodeJS.ProcessEnv,
  home: string,
  prefix?: string,
): string[] {
  if (/^(\/dev\/null|nul)$/i.test(env.PIP_CONFIG_FILE ?? '')) return [];
  const join = (...parts: string[]) =>
    (platform === 'win32' ? path.win32 : path.posix).join(...parts);
  const under = (...parents: (string | undefined)[]) =>
    parents.flatMap((parent) => (parent ? [join(parent, 'pip')] : []));
  const support = platform === 'darwin' ? 'Library/Application Support' : undefined;
  const folders =
    platform === 'win32'
      ? under(env.ProgramData, home, env.APPDATA)
      : [
          ...under(...(env.XDG_CONFIG_DIRS ?? '/etc/xdg').split(':'), support && `/${support}`),
          '/etc',
          join(home, '.pip'),
          ...under(env.XDG_CONFIG_HOME || join(home, '.config'), support && join(home, support)),
        ];
  const name = platform === 'win32' ? 'pip.ini' : 'pip.conf';
  const files = [...folders, ...(prefix ? [prefix] : [])].map((folder) => join(folder, name));
  return env.PIP_CONFIG_FILE ? [...files, env.PIP_CONFIG_FILE] : files;
}
