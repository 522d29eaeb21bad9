import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Volume } from '../../config/schema.js';
import { failure } from '../../shared/failure.js';
import { FailureError, messageOf } from '../../system/failure.js';
import { isInside } from '../../system/folders.js';
import type { Logger } from '../../system/task-context.js';

/** `host` is an absolute path, or the name of one of an engine's volumes. */
export type Mount = Volume;

const INSIDE = { opened: '/shinydesk/opened', saved: '/shinydesk/saved' };
const { COPYFILE_EXCL, COPYFILE_FICLONE, O_NOFOLLOW, O_NONBLOCK, O_RDONLY } = fs.constants;
/** One write raises many events, so the copy waits for them to pass. */
const COPY_DELAY_MS = 250;

/**
 * Gives a confined app the files that the user picks. A file outside its mounts is copied into a
 * folder that is mounted already, and what the app writes there is copied back.
 */
export class Grants {
  readonly mounts: Mount[];
  readonly #opened: string;
  readonly #saved: string;
  /** By the user's path: our copy, and the stamp that it had when it was last copied. */
  readonly #writes = new Map<string, { copy: string; stamp: string }>();
  #copying = Promise.resolve();
  #watcher: fs.FSWatcher | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    folder: string,
    private readonly others: Mount[],
    private readonly log: Logger,
  ) {
    this.#opened = path.join(folder, 'opened');
    this.#saved = path.join(folder, 'saved');
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.mkdirSync(this.#opened);
    fs.mkdirSync(this.#saved);
    // An author's own image may run as any user. The private parent folder keeps others out.
    fs.chmodSync(this.#opened, 0o755);
    fs.chmodSync(this.#saved, 0o777);
    this.mounts = [
      { host: this.#opened, container: INSIDE.opened, readOnly: true },
      { host: this.#saved, container: INSIDE.saved, readOnly: false },
    ];
  }

  async grant(target: string, access: 'read' | 'write'): Promise<string> {
    const stats = fs.statSync(target, { throwIfNoEntry: false });
    const mounted = this.#throughMount(target, access === 'write' && !stats?.isDirectory());
    if (mounted) return mounted;
    if (stats && !stats.isFile()) {
      const advice = 'advice.pick-files';
      throw new FailureError(failure('folder-out-of-reach', { folder: target, advice }));
    }
    return access === 'read' ? this.#open(target) : this.#save(target, stats !== undefined);
  }

  /** Copies back the last changes. Call it once the app has ended. */
  async close(): Promise<void> {
    this.#watcher?.close();
    clearTimeout(this.#timer);
    await this.#copyBack();
  }

  #throughMount(target: string, mustWrite: boolean): string | undefined {
    const real = realPath(target);
    const [mount] = this.others
      .filter(({ host, readOnly }) => path.isAbsolute(host) && !(mustWrite && readOnly))
      .map((each) => ({ ...each, host: realPath(each.host) }))
      .filter(({ host }) => isInside(host, real))
      .sort((a, b) => b.host.length - a.host.length);
    return (
      mount && path.posix.join(mount.container, ...path.relative(mount.host, real).split(path.sep))
    );
  }

  async #open(target: string): Promise<string> {
    const parts = [randomBytes(4).toString('hex'), path.basename(target)] as const;
    const copy = path.join(this.#opened, ...parts);
    fs.mkdirSync(path.dirname(copy));
    fs.chmodSync(path.dirname(copy), 0o755);
    await fs.promises.copyFile(target, copy, COPYFILE_FICLONE);
    fs.chmodSync(copy, 0o644);
    return path.posix.join(INSIDE.opened, ...parts);
  }

  // The copies share one flat folder, because the app could swap a subfolder for a link.
  async #save(target: string, exists: boolean): Promise<string> {
    await this.#copyBack();
    const name = `${randomBytes(4).toString('hex')}-${path.basename(target)}`;
    const copy = path.join(this.#saved, name);
    if (exists) {
      // The copy is made where the app cannot reach it, and then moved in.
      const draft = path.join(this.#saved, '..', name);
      await fs.promises.copyFile(target, draft, COPYFILE_EXCL | COPYFILE_FICLONE);
      fs.chmodSync(draft, 0o666);
      fs.renameSync(draft, copy);
    }
    this.#writes.set(target, { copy, stamp: plainFileStamp(copy) });
    this.#watch();
    return path.posix.join(INSIDE.saved, name);
  }

  #watch(): void {
    const copySoon = () => {
      this.#timer ??= setTimeout(() => {
        this.#timer = undefined;
        void this.#copyBack();
      }, COPY_DELAY_MS);
    };
    const giveUp = (error: unknown) =>
      this.log.warn(`Saved files will arrive only when the app ends: ${messageOf(error)}`);
    try {
      this.#watcher ??= fs.watch(this.#saved, { persistent: false }, copySoon).on('error', giveUp);
    } catch (error) {
      giveUp(error);
    }
  }

  #copyBack(): Promise<void> {
    return (this.#copying = this.#copying.then(async () => {
      for (const [target, write] of this.#writes) {
        const stamp = plainFileStamp(write.copy);
        if (!stamp || stamp === write.stamp) continue;
        write.stamp = stamp;
        await copyPlainFile(write.copy, target).catch((error) =>
          this.#rescue(write.copy, target, error),
        );
      }
    }));
  }

  async #rescue(copy: string, target: string, error: unknown): Promise<void> {
    const kept = path.resolve(this.#saved, '../../unsaved', path.basename(copy));
    const outcome = await fs.promises
      .mkdir(path.dirname(kept), { recursive: true })
      .then(() => copyPlainFile(copy, kept))
      .then(() => `It is kept as ${kept}.`, messageOf);
    this.log.error(`${target} could not be saved: ${messageOf(error)}. ${outcome}`);
  }
}

/** Refuses a link or a pipe that the app put at `from`. Only a whole copy replaces `to`. */
async function copyPlainFile(from: string, to: string): Promise<void> {
  const source = await fs.promises.open(from, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
  const destination = realPath(to);
  const partial = `${destination}.${randomBytes(4).toString('hex')}.partial`;
  try {
    if (!(await source.stat()).isFile()) return;
    const mode = fs.statSync(destination, { throwIfNoEntry: false })?.mode;
    await pipeline(source.createReadStream(), fs.createWriteStream(partial, { flags: 'wx', mode }));
    await fs.promises.rename(partial, destination);
  } finally {
    await source.close();
    await fs.promises.rm(partial, { force: true });
  }
}

/** Empty for anything but a plain file. A link is not followed, as the app may have made it. */
function plainFileStamp(file: string): string {
  try {
    const stats = fs.lstatSync(file);
    return stats.isFile() ? `${stats.ino}:${stats.size}:${stats.ctimeMs}` : '';
  } catch {
    return '';
  }
}

/** Resolves links, even in the path of a file that does not exist yet. */
function realPath(target: string): string {
  if (fs.existsSync(target)) return fs.realpathSync(target);
  const parent = path.dirname(target);
  return parent === target ? target : path.join(realPath(parent), path.basename(target));
}
