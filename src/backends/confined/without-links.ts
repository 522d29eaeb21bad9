import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { attempt } from '../../system/failure.js';

const { O_DIRECTORY, O_NOFOLLOW, O_NONBLOCK, O_RDONLY } = fs.constants;
// Node has no constants for these flags of `open`: the first is Linux's, the second macOS's.
export const O_PATH = 0o10000000;
const O_NOFOLLOW_ANY = 0x20000000;

/** Undefined for what cannot be reached. A link is not followed. */
export const lstatOf = (file: string): fs.Stats | undefined => attempt(() => fs.lstatSync(file));

/**
 * Runs `use` on a file whose path had no links when it was given out, and throws if its folder has
 * been swapped for one since. On Linux `use` gets a path that no later swap can lead elsewhere.
 */
export async function atRealPath<T>(file: string, use: (held: string) => T): Promise<Awaited<T>> {
  const folder = path.dirname(file);
  const swapped = () => new Error(`${folder} has been moved, or replaced by a link.`);
  if (process.platform !== 'linux') {
    if (fs.realpathSync(folder) !== folder) throw swapped();
    return await use(file);
  }
  const descriptor = fs.openSync(folder, O_PATH | O_DIRECTORY);
  const held = `/proc/self/fd/${descriptor}`;
  try {
    if (fs.readlinkSync(held) !== folder) throw swapped();
    return await use(path.join(held, path.basename(file)));
  } catch (error) {
    if (error instanceof Error) error.message = error.message.replaceAll(held, () => folder);
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Follows no link at either end, and refuses a pipe. Only a whole copy replaces `to`. */
export async function copyPlainFile(from: string, to: string, mode?: number): Promise<void> {
  const noLinks = process.platform === 'darwin' ? O_NOFOLLOW_ANY : O_NOFOLLOW;
  const source = await atRealPath(from, (held) => {
    // Windows has no flag against following a link.
    if (!fs.lstatSync(held).isFile()) throw new Error(`${from} is not a plain file.`);
    return fs.promises.open(held, O_RDONLY | O_NONBLOCK | noLinks);
  });
  try {
    if (!(await source.stat()).isFile()) throw new Error(`${from} is not a plain file.`);
    await atRealPath(to, async (held) => {
      const partial = path.join(path.dirname(held), `.${randomBytes(4).toString('hex')}.partial`);
      const before = lstatOf(held);
      const wanted = mode ?? (before?.isFile() ? before.mode & 0o777 : undefined);
      const draft = await fs.promises.open(partial, 'wx', wanted);
      try {
        // The umask takes its share of the mode at `open`. Some file systems have no modes.
        if (wanted !== undefined) await draft.chmod(wanted).catch(() => {});
        await pipeline(source.createReadStream(), draft.createWriteStream());
        await fs.promises.rename(partial, held);
      } finally {
        await draft.close();
        await fs.promises.rm(partial, { force: true });
      }
    });
  } finally {
    await source.close();
  }
}

/** Changes when a file does. Empty for anything but a plain file. */
export function plainFileStamp(file: string): string {
  const stats = lstatOf(file);
  return stats?.isFile() ? `${stats.ino}:${stats.size}:${stats.ctimeMs}` : '';
}
