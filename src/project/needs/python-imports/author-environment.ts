import fs from 'node:fs';
import path from 'node:path';
import { attempt } from '../../../system/failure.js';
import { isFile, namesIn } from '../../../system/files.js';
import { parseMetadata } from '../python-metadata.js';

/**
 * The packages that give each module in the author's virtual environment: one in these folders, or
 * the active one. It is read from their records, and no Python is started.
 */
export function installedModules(folders: string[], env = process.env): Map<string, string[]> {
  const beside = folders.flatMap((dir) =>
    ['.venv', 'venv', 'env'].map((name) => path.join(dir, name)),
  );
  const home =
    beside.find((dir) => isFile(path.join(dir, 'pyvenv.cfg'))) ??
    (env.VIRTUAL_ENV || env.CONDA_PREFIX);
  const modules = new Map<string, string[]>();
  for (const record of home ? recordsIn(home) : []) {
    // The name of a package that came from a folder or an address may be anybody's on PyPI.
    if (isFile(path.join(record, 'direct_url.json'))) continue;
    const read = (name: string) =>
      attempt(() => fs.readFileSync(path.join(record, name), 'utf8')) ?? '';
    const name = parseMetadata(read('METADATA'))('Name')[0]?.match(/^[A-Za-z\d][\w.-]*/)?.[0];
    if (!name) continue;
    const files = read('RECORD').matchAll(/^([\w/]+)(?:\.[\w-]+)?\.(?:py|so|pyd),/gm);
    // Three levels tell apart the packages that share a namespace, such as google.cloud.storage.
    const own = [...files].map(([, file]) =>
      file!
        .replace(/\/__init__$/, '')
        .split('/', 3)
        .join('.'),
    );
    for (const module of new Set(own)) modules.set(module, [...(modules.get(module) ?? []), name]);
  }
  return modules;
}

function recordsIn(home: string): string[] {
  const lib = path.join(home, 'lib');
  const versioned = namesIn(lib).filter((name) => name.startsWith('python'));
  return [path.join(home, 'Lib'), ...versioned.map((name) => path.join(lib, name))]
    .map((dir) => path.join(dir, 'site-packages'))
    .flatMap((dir) =>
      namesIn(dir)
        .filter((name) => name.endsWith('.dist-info'))
        .map((name) => path.join(dir, name)),
    );
}
