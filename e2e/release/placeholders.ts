import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import path from 'node:path';
import type { Desk } from '../support/desk.js';

/** What `{{name}}` in a fixture stands for on this machine. */
export type Placeholders = Record<string, string>;

const ASK_R =
  'writeLines(c(sub("[.][0-9]+$", "", getRversion()), R.version$platform, normalizePath(R.home())))';
const ASK_PYTHON = `import os, sys, sysconfig
print("%d.%d" % sys.version_info[:2], sysconfig.get_platform(), os.path.realpath(sys.prefix),
      sys._base_executable, os.path.realpath(sys.executable), sys.base_prefix, sep="\\n")`;

let interpreters: Placeholders | undefined;

export const placeholdersOf = (desk: Desk, server: string): Placeholders => ({
  ...(interpreters ??= askInterpreters(desk)),
  desk: desk.folder,
  server,
});

function askInterpreters({ env }: Desk): Placeholders {
  const ask = (command: string, ...args: string[]) =>
    execFileSync(command, args, { env, encoding: 'utf8' }).trim().split('\n');
  const r = ask('Rscript', '--vanilla', '--default-packages=base', '-e', ASK_R);
  const python = ask('python3', '-c', ASK_PYTHON);
  return {
    'r-home': r[2],
    'r-packages': packageFolder('r', r),
    'python-home': python[2],
    'python-packages': packageFolder('python', python),
    'python-base': python[3],
    'python-base-folder': path.dirname(python[3]),
    'python-real': python[4],
    'python-prefix': python[5],
    'python-minor': `python${python[0]}`,
    'system-prefix': '/usr',
  };
}

/** The name that the release gave to an interpreter's private packages. */
function packageFolder(language: string, [version, platform, home]: string[]): string {
  const hash = createHash('sha256').update(`${platform} ${home}`).digest('hex');
  return `${language}-${version}-${hash.slice(0, 8)}`;
}

export function withPlaceholders<T>(value: T, values: Placeholders): T {
  const longestFirst = Object.entries(values).toSorted(([, a], [, b]) => b.length - a.length);
  let text = JSON.stringify(value);
  for (const [name, real] of longestFirst) text = text.replaceAll(real, `{{${name}}}`);
  return JSON.parse(text);
}

export const fillIn = <T>(value: T, values: Placeholders): T =>
  JSON.parse(
    JSON.stringify(value).replaceAll(/\{\{([a-z-]+)\}\}/g, (whole, name) => values[name] ?? whole),
  );
