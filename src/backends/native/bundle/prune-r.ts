import fs from 'node:fs';
import path from 'node:path';
import { namesIn } from '../../../system/files.js';

const PACKAGE_TESTS = ['tests', 'tinytest', 'unitTests'];
const NEWS = /^O*NEWS/;
const LICENCE = /^(licen[cs]e|copying|copyright|notice|authors)/i;

/** Drops the tests of R and its packages, and R's manuals and news. Licences stay. */
export async function pruneR(home: string, library: string): Promise<void> {
  const packages = [path.join(home, 'library'), library].flatMap(childrenOf);
  const docs = [path.join(home, 'doc'), path.join(home, 'doc', 'html')].flatMap(childrenOf);
  const unneeded = [
    path.join(home, 'tests'),
    path.join(home, 'doc', 'manual'),
    ...docs.filter((file) => NEWS.test(path.basename(file))),
    ...packages.flatMap((folder) => PACKAGE_TESTS.map((name) => path.join(folder, name))),
  ];
  for (const target of unneeded) await removeAllButLicences(target);
}

const childrenOf = (folder: string) => namesIn(folder).map((name) => path.join(folder, name));

async function removeAllButLicences(target: string): Promise<void> {
  const stats = await fs.promises.lstat(target).catch(() => {});
  if (!stats || LICENCE.test(path.basename(target))) return;
  if (!stats.isDirectory()) return fs.promises.rm(target);
  for (const child of childrenOf(target)) await removeAllButLicences(child);
  if (namesIn(target).length === 0) await fs.promises.rmdir(target);
}
