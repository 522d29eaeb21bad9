import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { entriesOf } from '../file-tree.js';
import { plainVersion } from '../versions.js';
import type { Format, FormatInput } from './format.js';

/** Names the archive, and the one folder that it unpacks to. */
const stemOf = ({ manifest, platform, arch }: FormatInput) =>
  `${manifest.slug}-${plainVersion(manifest.version)}-${platform}-${arch}`;

export const tarGz: Format = {
  async make(input, { signal }) {
    const { create } = await import('tar');
    const file = path.join(input.out, `${stemOf(input)}.tar.gz`);
    // A leading "@" would name another archive.
    const names = fs.readdirSync(input.appFolder).map((name) => name.replace(/^@/, './@'));
    const options = { gzip: true, portable: true, maxReadSize: 1 << 20 };
    const archive = create({ ...options, cwd: input.appFolder, prefix: stemOf(input) }, names);
    await pipeline(archive, fs.createWriteStream(file), { signal });
    return { path: file };
  },
};

export const zip: Format = {
  async make(input, { signal }) {
    const { ZipFile } = await import('yazl');
    const file = path.join(input.out, `${stemOf(input)}.zip`);
    const archive = new ZipFile();
    for (const { relative, file: source, stats } of entriesOf(input.appFolder)) {
      const name = `${stemOf(input)}/${relative}`;
      const { mode, mtime } = stats;
      if (stats.isDirectory()) archive.addEmptyDirectory(name, { mode, mtime });
      else if (stats.isFile()) archive.addFile(source, name);
      // A link is stored as its target's path, under a link's mode.
      else archive.addBuffer(Buffer.from(fs.readlinkSync(source)), name, { mode, compress: false });
    }
    archive.end();
    const output = fs.createWriteStream(file);
    archive.on('error', (error: Error) => output.destroy(error));
    await pipeline(archive.outputStream, output, { signal });
    return { path: file };
  },
};
