import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { root } from './project.js';

/** The names in a list with one package a line. `a | b` means whichever this release has. */
export const readPackageList = (file: string): string[] =>
  fs
    .readFileSync(path.join(root, file), 'utf8')
    .split('\n')
    .map((line) => line.replace(/#.*/, '').trim())
    .filter(Boolean);

/** As root or in CI, installs what is missing. Otherwise prints the command for that, and fails. */
export function installDebianPackages(wanted: string[]): boolean {
  const installed = installedPackages();
  if (!installed) return true;
  const missing = [...new Set(wanted)].filter(
    (line) => !choices(line).some((name) => installed.has(name)),
  );
  if (missing.length === 0) return true;

  const isRoot = process.getuid?.() === 0;
  const asRoot = isRoot ? ['env'] : ['sudo', '-n', 'env'];
  const run = (...args: string[]) => {
    const [command = '', ...rest] = [...asRoot, 'DEBIAN_FRONTEND=noninteractive', ...args];
    return spawnSync(command, rest, { stdio: ['ignore', 'ignore', 'inherit'] }).status === 0;
  };
  const install = () => [
    'apt-get',
    'install',
    '-y',
    '--no-install-recommends',
    ...missing.map(offered),
  ];
  if (isRoot || process.env.CI) {
    console.log(`Installing Debian packages: ${missing.join(', ')}`);
    // One unreachable source fails the update, yet the others may serve.
    run('apt-get', 'update');
    if (run(...install())) return true;
  }
  console.error(
    `\nSome Debian packages are missing. Run this, then try again:\n\n  sudo ${install().join(' ')}\n`,
  );
  return false;
}

const choices = (line: string) => line.split('|').map((name) => name.trim());

function offered(line: string): string {
  const names = choices(line);
  const exists = (name: string) => spawnSync('apt-cache', ['show', name]).stdout?.length > 0;
  return (names.length > 1 && names.find(exists)) || (names[0] ?? line);
}

/** With the names that they provide. Undefined on a system without dpkg. */
function installedPackages(): Set<string> | undefined {
  // Homebrew has a dpkg too, for building packages.
  if (process.platform !== 'linux') return undefined;
  const format = '${db:Status-Status} ${Package} ${Provides}\n';
  const { stdout, status } = spawnSync('dpkg-query', ['-W', '-f', format], { encoding: 'utf8' });
  if (status !== 0) return undefined;
  const lines = stdout.split('\n').filter((line) => line.startsWith('installed '));
  return new Set(lines.flatMap((line) => line.split(/[ ,]+/)));
}
