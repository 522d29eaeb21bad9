import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { entriesOf } from '../../system/file-tree.js';
import { fileTime } from '../times.js';
import { plainVersion } from '../versions.js';
import type { Format, FormatInput } from './format.js';

/** Names the archive, and the one folder that it unpacks to. */
const stemOf = ({ manifest, platform, arch }: FormatInput) =>
  `${manifest.slug}-${plainVersion(manifest.version)}-${platform}-${arch}`;

export const tarGz: Format = {
  async make(input, { signal, env }) {
    const { create } = await import('tar');
    const file = path.join(input.out, `${stemOf(input)}.tar.gz`);
    // A leading "@" would name another archive.
    const names = [...entriesOf(input.appFolder)].map(({ relative }) =>
      relative.replace(/^@/, './@'),
    );
    const options = {
      gzip: true,
      portable: true,
      noDirRecurse: true,
      mtime: fileTime(env),
      maxReadSize: 1 << 20,
    };
    const archive = create({ ...options, cwd: input.appFolder, prefix: stemOf(input) }, names);
    await pipeline(archive, fs.createWriteStream(file), { signal });
    return { path: file };
  },
};

/** A zip keeps the reading of the local clock, from 1980 on. This gives UTC's reading anywhere. */
function zipTime(time: Date): Date {
  const utc = new Date(Math.max(time.getTime(), Date.UTC(1980, 0, 1)));
  return new Date(utc.toISOString().slice(0, -1));
}

export const zip: Format = {
  async make(input, { signal, env }) {
    const { ZipFile } = await import('yazl');
    const file = path.join(input.out, `${stemOf(input)}.zip`);
    const archive = new ZipFile();
    const dated = { mtime: zipTime(fileTime(env)), forceDosTimestamp: true };
    for (const { relative, file: source, stats } of entriesOf(input.appFolder)) {
      const name = `${stemOf(input)}/${relative}`;
      const options = { ...dated, mode: stats.mode };
      if (stats.isDirectory()) archive.addEmptyDirectory(name, options);
      else if (stats.isFile()) archive.addFile(source, name, options);
      // A link is stored as its target's path, under a link's mode.
      else
        archive.addBuffer(Buffer.from(fs.readlinkSync(source)), name, {
          ...options,
          compress: false,
        });
    }
    archive.end();
    const output = fs.createWriteStream(file);
    archive.on('error', (error: Error) => output.destroy(error));
    await pipeline(archive.outputStream, output, { signal });
    return { path: file };
  },
};
