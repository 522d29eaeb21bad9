import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { serveFiles, type FileServer } from '../runtimes/r-repository.js';
import { makeTempFolder, removeFolder, writeFiles, type Files } from '../support/files.js';
import { shinyPython } from '../support/python.js';

export interface TinyWheel {
  name: string;
  version?: string;
  requires?: string[];
  /** The default is one module, whose `hello()` gives "<name> <version>". */
  files?: Files;
  platform?: string;
}

/** A Python index of tiny wheels on loopback. Its address ends in `/simple`. */
export async function servePythonIndex(wheels: TinyWheel[]): Promise<FileServer> {
  const files: Files = {};
  for (const wheel of wheels) {
    const { name, version = '1.0', platform = 'any' } = wheel;
    const file = `${name.replaceAll('-', '_')}-${version}-py3-none-${platform}.whl`;
    const bytes = (files[`files/${file}`] = await buildWheel(wheel));
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    const page = `simple/${name}/index.html`;
    const link = `<a href="../../files/${file}#sha256=${sha256}">${file}</a>`;
    files[page] = `${String(files[page] ?? '<!doctype html>')}\n${link}`;
  }
  const server = await serveFiles(files);
  return { ...server, url: `${server.url}/simple` };
}

export async function buildWheel({ name, version = '1.0', requires = [], files }: TinyWheel) {
  const module = name.replaceAll('-', '_');
  const info = `${module}-${version}.dist-info`;
  const needs = requires.map((requirement) => `Requires-Dist: ${requirement}\n`).join('');
  const contents: Files = {
    ...(files ?? { [`${module}.py`]: `def hello():\n    return "${name} ${version}"\n` }),
    [`${info}/METADATA`]: `Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\nProvides-Extra: more\n${needs}`,
    [`${info}/WHEEL`]: 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
    [`${info}/RECORD`]: '',
  };
  contents[`${info}/RECORD`] = Object.keys(contents).join(',,\n').concat(',,\n');
  const folder = writeFiles(makeTempFolder(), contents);
  try {
    const zip = ['-m', 'zipfile', '-c', 'out.zip', ...fs.readdirSync(folder)];
    execFileSync(await shinyPython(), zip, { cwd: folder });
    return fs.readFileSync(path.join(folder, 'out.zip'));
  } finally {
    removeFolder(folder);
  }
}
