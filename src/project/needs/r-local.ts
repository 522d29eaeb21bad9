import { decodeText } from '../../config/decode-text.js';
import type { RPackage } from '../../config/dependencies.js';
import { quote } from '../../config/problem.js';
import type { ConfigFile } from '../../config/read-config.js';
import { MEGABYTE } from '../../config/text-file.js';
import { isFile, isFolder, resolveTyped } from '../../system/files.js';
import { packageNameIn, packageNameOf } from './description.js';

/** `dependencies.r.local_packages`, each under the name that its DESCRIPTION gives. */
export async function localRPackages({ root, config, report }: ConfigFile): Promise<RPackage[]> {
  const packages: RPackage[] = [];
  for (const [index, typed] of config.dependencies.r.local_packages.entries()) {
    const target = resolveTyped(root, typed);
    const exists = isFile(target) || isFolder(target);
    const name = isFile(target)
      ? packageNameIn(await descriptionIn(target))
      : packageNameOf(target);
    const fault = exists
      ? 'which is not an R package. Give a folder with a DESCRIPTION file, or a .tar.gz from R CMD build.'
      : "which is not found. Give a path from the config file's folder.";
    const key = `dependencies.r.local_packages.${index}`;
    const foundIn = report.placeOf(key);
    if (name) packages.push({ name, source: { kind: 'local', path: target }, foundIn });
    else report.error(key, `names ${quote(typed)}, ${fault}`);
  }
  return packages;
}

async function descriptionIn(archive: string): Promise<string> {
  const { list } = await import('tar');
  const chunks: Buffer[] = [];
  try {
    list({
      file: archive,
      sync: true,
      filter: (name, { size }) =>
        /^(?:\.\/)?[^/]+\/DESCRIPTION$/.test(name) && size < MEGABYTE && chunks.length === 0,
      onReadEntry: (entry) => void entry.on('data', (chunk) => void chunks.push(chunk)),
    });
  } catch {
    return '';
  }
  return decodeText(Buffer.concat(chunks)).text;
}
