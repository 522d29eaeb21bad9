import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Volume } from '../../config/schema.js';
import { adviceOf, titleOf } from '../../shared/failure.js';
import { failureError, toFailure } from '../../system/failure.js';
import { isInside } from '../../system/folders.js';
import type { StartContext } from '../backend.js';
import { GivenFolders } from './given-folders.js';
import { Saves } from './saves.js';
import { atRealPath, copyPlainFile, lstatOf } from './without-links.js';

/** `host` is an absolute path, or the name of one of an engine's volumes. */
export type Mount = Volume;

export type Access = 'read' | 'write';

/** Mounts a real path into the running app, and gives the path at which the app sees it. */
export type MountLater = (real: string, access: Access) => Promise<string>;

const INSIDE = { opened: '/shinydesk/opened', saved: '/shinydesk/saved' };

/**
 * Gives a confined app the files that the user picks. A file outside its mounts is copied into a
 * folder that is mounted already, and what the app writes there is copied back.
 */
export class Grants {
  readonly mounts: Mount[];
  readonly #folder: string;
  /** The app's other mounts, by their real paths. */
  readonly #reachable: Mount[];
  readonly #given: GivenFolders;
  readonly #saves: Saves;

  constructor(
    folder: string,
    others: Mount[],
    private readonly context: Pick<StartContext, 'folders' | 'log' | 'tell'>,
    private readonly mountLater?: MountLater,
  ) {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    this.#folder = fs.realpathSync(folder);
    const [opened, saved] = [path.join(folder, 'opened'), path.join(folder, 'saved')];
    // An author's own image may run as any user. The private parent folder keeps others out.
    makeFolder(opened, 0o755);
    makeFolder(saved, 0o755);
    this.mounts = [
      { host: opened, container: INSIDE.opened, readOnly: true },
      { host: saved, container: INSIDE.saved, readOnly: false },
    ];
    this.#given = new GivenFolders(context.folders.userData);
    this.#reachable = others
      .filter(({ host }) => path.isAbsolute(host))
      .map((each) => ({ ...each, host: this.#given.resolve(each.host) }));
    for (const { host, readOnly } of this.#reachable) if (!readOnly) this.#given.add(host);
    this.#saves = new Saves(path.resolve(this.#folder, '../unsaved'), context);
  }

  async grant(target: string, access: Access): Promise<string> {
    const real = this.#resolve(target);
    const stats = lstatOf(real);
    const isFolder = stats?.isDirectory();
    // Where the app can write, it could swap the path for a link while that is being mounted.
    const isInReach = this.#reachable.some((each) => !each.readOnly && isInside(each.host, real));
    const mount = isInReach ? undefined : this.mountLater;
    // A folder that cannot be mounted anew is still of use where it can only be read.
    const mounted = this.#throughMount(real, access === 'write' && !(isFolder && !mount));
    if (mounted) return mounted;
    if (mount && isFolder) return this.#mountFolder(real, access, mount);
    if (stats && !stats.isFile()) {
      throw failureError('folder-out-of-reach', { folder: target, advice: 'advice.pick-files' });
    }
    if (access === 'write') return this.#save(real);
    return mount && stats ? mount(real, access) : this.#open(real);
  }

  /** Copies back the last changes. Call it once the app has ended. */
  close(): Promise<void> {
    return this.#saves.close();
  }

  /** The user hears of a refusal from us, since the app may be its cause. */
  #resolve(target: string): string {
    try {
      return this.#given.resolve(target);
    } catch (error) {
      const refusal = toFailure(error);
      void this.context.tell?.({ title: titleOf(refusal), detail: adviceOf(refusal) });
      throw error;
    }
  }

  #throughMount(real: string, mustWrite: boolean): string | undefined {
    const mount = this.#reachable
      .filter(({ host }) => isInside(host, real))
      .sort((a, b) => a.host.length - b.host.length)
      .at(-1);
    if (!mount || (mustWrite && mount.readOnly)) return undefined;
    return path.posix.join(mount.container, ...path.relative(mount.host, real).split(path.sep));
  }

  async #mountFolder(real: string, access: Access, mount: MountLater): Promise<string> {
    if (access === 'write') this.#given.add(real);
    const container = await mount(real, access);
    this.#reachable.push({ host: real, container, readOnly: access === 'read' });
    return container;
  }

  async #open(real: string): Promise<string> {
    const [id, name] = [newId(), path.basename(real)];
    const folder = path.join(this.#folder, 'opened', id);
    makeFolder(folder, 0o755);
    await copyPlainFile(real, path.join(folder, name), 0o644);
    return path.posix.join(INSIDE.opened, id, name);
  }

  async #save(real: string): Promise<string> {
    const id = newId();
    const [draft, folder] = [path.join(this.#folder, id), path.join(this.#folder, 'saved', id)];
    // It gets its mode where the app cannot swap it for a link, and is then moved in.
    makeFolder(draft, 0o777);
    await atRealPath(folder, (held) => fs.renameSync(draft, held));
    await this.#saves.add(folder, real);
    return path.posix.join(INSIDE.saved, id, path.basename(real));
  }
}

const newId = () => randomBytes(4).toString('hex');

function makeFolder(folder: string, mode: number): void {
  fs.mkdirSync(folder);
  fs.chmodSync(folder, mode);
}
