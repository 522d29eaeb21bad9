import fs from 'node:fs';
import path from 'node:path';
import { attempt, failureError } from '../../system/failure.js';
import { isInside } from '../../system/folders.js';
import { isRecord, openStore, type Store } from '../../system/store.js';
import { lstatOf } from './without-links.js';

/** By a folder's real path: since when a confined app could write there. */
type Since = Record<string, number>;

const MAX_LINKS = 40;
/** A file system's clock may be this coarse. */
const CLOCK_SLACK_MS = 2000;

/**
 * The folders that a confined app can write, or could in an earlier launch. A link that has
 * appeared in one of them may be the app's, and must not lead the shell out of them.
 */
export class GivenFolders {
  readonly #store: Store<Since>;
  readonly #since: Since;

  constructor(userData: string) {
    this.#store = openStore(path.join(userData, 'given-folders.json'), 1, isSince);
    const own = ['data', 'apps'].map(
      (name) => [follow(path.join(userData, name)).real, 0] as const,
    );
    this.#since = { ...this.#store.read(), ...Object.fromEntries(own) };
  }

  /** True until a confined app has been given a folder. */
  get isEmpty(): boolean {
    return this.#store.read() === undefined;
  }

  /** Call it before the app can write in the folder. */
  add(folder: string): void {
    const { real } = follow(folder);
    if (real in this.#since) return;
    this.#since[real] = Date.now() - CLOCK_SLACK_MS;
    this.#store.write(this.#since);
  }

  /** The real path of a file, which need not exist. Throws where the app may have chosen it. */
  resolve(target: string): string {
    const { real, links } = follow(target);
    for (const [link, changed] of links) {
      const around = Object.entries(this.#since).filter(
        ([folder, since]) => folder !== link && isInside(folder, link) && changed >= since,
      );
      if (around.every(([folder]) => isInside(folder, real))) continue;
      throw failureError('link-out-of-reach', { link, advice: 'advice.remove-link' });
    }
    return real;
  }
}

/** Resolves a path one part at a time, and notes each link on the way with its last change. */
function follow(target: string): { real: string; links: Map<string, number> } {
  const links = new Map<string, number>();
  const partsOf = (file: string) => file.slice(path.parse(file).root.length).split(path.sep);
  let real = path.parse(path.resolve(target)).root;
  const rest = partsOf(path.resolve(target));
  for (let hops = 0; rest.length > 0;) {
    const next = path.join(real, rest.shift() ?? '');
    const stats = lstatOf(next);
    const leadsTo = stats?.isSymbolicLink() && attempt(() => fs.readlinkSync(next));
    if (!stats || !leadsTo) {
      real = next;
      continue;
    }
    if (++hops > MAX_LINKS) throw new Error(`The links in ${target} lead in a circle.`);
    links.set(next, stats.ctimeMs);
    rest.unshift(...partsOf(leadsTo));
    if (path.isAbsolute(leadsTo)) real = path.parse(leadsTo).root;
  }
  return { real, links };
}

const isSince = (value: unknown): value is Since =>
  isRecord(value) && Object.values(value).every((since) => typeof since === 'number');
