import fs from 'node:fs';
import path from 'node:path';
import { LIBRARY_DATA, systemLibraries } from '../../interpreters/download/system-libraries.js';
import { withDefaultIndex } from '../../packages/python/default-index.js';
import { indexesOf, pipSettings } from '../../packages/python/pip-settings.js';
import { obtainWheelProgram } from '../../packages/python/wheel-program.js';
import { readWithoutDebugData } from '../../system/debug-data.js';
import { isFile, isFolder } from '../../system/files.js';
import { runCommand, taskOptions } from '../../system/run-command.js';
import { findProgram, splitPaths } from '../../system/search-path.js';
import type { TaskContext } from '../../system/task-context.js';
import { findTool, runTool } from '../tools.js';
import { readNativeFile } from '../../system/native/native-file.js';
import type { Bundle, CodeFile } from './unmet-needs.js';

/**
 * Copies this machine's shared libraries that a Linux bundle needs into it, with what they need in
 * turn. Each file that loads one is told where it lies: LD_LIBRARY_PATH would also force them on
 * the system's programs that the app starts. Gives the names of those that were copied.
 */
export async function bringLibraries(
  dir: string,
  bundle: Bundle,
  prune: boolean,
  context: TaskContext,
) {
  const home = systemLibraries(dir);
  const find = await libraryFinder(context);
  const brought = new Map<string, string>();
  const toEdit: CodeFile[] = [];
  // The list grows while it is walked.
  const code = [...bundle.code];
  for (const user of code) {
    const unmet = bundle.unmetOf(user);
    for (const name of unmet.filter((one) => !brought.has(one))) {
      const found = find(name, user);
      if (!found) continue;
      brought.set(name, found.file);
      code.push({ ...found, file: path.join(home, name) });
    }
    if (unmet.some((name) => brought.has(name))) toEdit.push(user);
  }
  if (brought.size === 0) return [];

  const patchelf = await findPatchelf(context);
  fs.mkdirSync(home, { recursive: true });
  for (const [name, source] of brought) {
    const copy = path.join(home, name);
    await fs.promises.copyFile(source, copy);
    const smaller = prune && (await readWithoutDebugData(source));
    if (smaller) {
      fs.chmodSync(copy, 0o755);
      await fs.promises.writeFile(copy, smaller);
    }
    await copyData(name, source, home);
  }
  await copyLicences([...brought.values()], home, context);
  for (const { file, elf } of toEdit) {
    const own = elf!.searchPaths.filter((folder) => folder.includes('ORIGIN'));
    const paths = [...own, `$ORIGIN/${path.relative(path.dirname(file), home)}`];
    fs.chmodSync(file, fs.statSync(file).mode | 0o200);
    await runTool(patchelf, ['--force-rpath', '--set-rpath', paths.join(':'), file], context);
  }
  return [...brought.keys()];
}

/** Looks where the system's loader would, for a library of the same processor. */
async function libraryFinder(context: TaskContext) {
  const ldconfig = findProgram('ldconfig', ['/sbin', '/usr/sbin', '/usr/bin']);
  const cache = ldconfig ? await runTool(ldconfig, ['-p'], context).catch(() => '') : '';
  const folders = new Set([
    ...splitPaths(context.env.LD_LIBRARY_PATH),
    ...[...cache.matchAll(/=> (\/.*)$/gm)].map(([, file]) => path.dirname(file!)),
  ]);
  return (name: string, { elf }: CodeFile): CodeFile | undefined => {
    if (name.includes('/')) return undefined;
    for (const folder of [...elf!.searchPaths.filter((one) => one.startsWith('/')), ...folders]) {
      const file = path.join(folder, name);
      const found = isFile(file) ? readNativeFile(file, 'linux') : undefined;
      if (found?.elf?.machine === elf!.machine) return { ...found, file };
    }
    return undefined;
  };
}

async function findPatchelf(context: TaskContext): Promise<string> {
  const own = findTool('patchelf', context.env);
  if (own) return own;
  const { platform, arch } = process;
  const indexes = indexesOf(await withDefaultIndex(pipSettings(context.env), context));
  const wanted = { project: 'patchelf', program: 'patchelf', platform, arch, indexes };
  return obtainWheelProgram(wanted, context);
}

async function copyData(name: string, source: string, home: string): Promise<void> {
  const data = LIBRARY_DATA.find(({ library }) => name.startsWith(library));
  if (!data) return;
  const prefix = source.replace(/\/lib(64)?\/.*/, '') || '/usr';
  const from = path.join(prefix, 'share', data.folder);
  if (isFolder(from))
    await fs.promises.cp(from, path.join(home, data.folder), {
      recursive: true,
      dereference: true,
    });
}

/** Where Debian and Fedora keep the licences of the packages that own these files. */
async function copyLicences(files: string[], home: string, context: TaskContext): Promise<void> {
  const real = files.map((file) => fs.realpathSync(file));
  const ask = async (program: string, args: string[]) =>
    (await runCommand(program, args, taskOptions(context))).stdout.match(/^[\w.+-]+(?=:)/gm) ?? [];
  const owners = findTool('dpkg-query', context.env)
    ? await ask('dpkg-query', ['--search', ...real.map((file) => `*/${path.basename(file)}`)])
    : await ask('rpm', ['--query', '--queryformat=%{NAME}:\n', '--file', ...real]);
  for (const owner of new Set<string>(owners)) {
    const to = path.join(home, 'licences', owner);
    const [debian, fedora] = [`/usr/share/doc/${owner}/copyright`, `/usr/share/licenses/${owner}`];
    if (isFile(debian)) fs.cpSync(debian, path.join(to, 'copyright'), { dereference: true });
    else if (isFolder(fedora)) fs.cpSync(fedora, to, { recursive: true, dereference: true });
  }
}
