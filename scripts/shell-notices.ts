import fs from 'node:fs';
import path from 'node:path';
import type { Metafile } from 'esbuild';
import { root } from './project.js';

/** Our own licence, and that of each npm package which these bundles hold. */
export function shellNotices(bundles: Metafile[]): string {
  const folders = bundles
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  const notices = ['.', ...new Set(folders.sort())].map((folder) => {
    const read = (name: string) => fs.readFileSync(path.join(root, folder, name), 'utf8').trim();
    const { name, version, license } = JSON.parse(read('package.json')) as Record<string, string>;
    const files = fs
      .readdirSync(path.join(root, folder))
      .filter((one) => /^(licen[cs]e|notice)/i.test(one));
    return [`--- ${name} ${version} (${license})`, ...files.map(read)].join('\n\n');
  });
  return [...new Set(notices)].join('\n\n\n');
}
