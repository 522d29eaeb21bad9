import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import { parseMetadata } from '../../../project/needs/python-metadata.js';
import { normalName } from '../../../project/needs/python-requirement.js';
import { hashFile, isFile } from '../../../system/files.js';

// Commands, and the installer's own notes, name paths of the author's computer.
const LEFT_OUT =
  /^(\.\.|bin|Scripts)\/|\.dist-info\/(direct_url\.json|uv_\w+\.json|INSTALLER|REQUESTED|RECORD)$/;
// The same files then make the same bytes, so an update need not fetch them again.
const SAME_FOR_ALL = { mtime: new Date(2000, 0), mode: 0o100644, forceDosTimestamp: true };

/** Makes a wheel again of a package that is installed in `library`, and puts it in `folder`. */
export async function rezipWheel(library: string, distInfo: string, folder: string) {
  const read = (name: string) => fs.readFileSync(path.join(library, distInfo, name), 'utf8');
  const field = parseMetadata(read('METADATA'));
  const name = normalName(field('Name')[0] ?? '');
  const [version = ''] = field('Version');
  const fileName = `${name.replaceAll('-', '_')}-${version.replaceAll(/[^\w.+!]/g, '_')}-py3-none-any.whl`;

  const files = [...read('RECORD').matchAll(/^(?:"(.*)"|([^,\r\n]+)),[^,\r\n]*,\d*\r?$/gm)]
    .map(([, quoted, plain]) => quoted?.replaceAll('""', '"') ?? plain!)
    .filter((one) => !LEFT_OUT.test(one) && isFile(path.join(library, one)))
    .sort();
  const archive = new ZipFile();
  for (const one of files) archive.addFile(path.join(library, one), one, SAME_FOR_ALL);
  const record = files.map((one) => `"${one.replaceAll('"', '""')}",,\n`).join('');
  archive.addBuffer(Buffer.from(record), `${distInfo}/RECORD`, SAME_FOR_ALL);
  archive.end();
  const wheel = path.join(folder, fileName);
  await pipeline(archive.outputStream, fs.createWriteStream(wheel));

  const sha256 = await hashFile(wheel);
  return { name, version, file_name: fileName, sha256, requires: field('Requires-Dist') };
}
