import fs from 'node:fs';
import path from 'node:path';
import type { Manifest } from '../../config/manifest.js';
import { isCommonSlug } from '../../config/slug.js';
import { attempt } from '../../system/failure.js';
import { digestOf, namesIn } from '../../system/files.js';
import { isRecord, openStore } from '../../system/store.js';

/** What is known of an app that uses a data folder. Release 0.1.0 left only the name. */
export interface Owner {
  name: string;
  version?: string;
  /** `installer.app_id`, where the author stated it. */
  appId?: string;
  /** Whether the author stated a slug that no other app is likely to have. */
  hasOwnSlug?: boolean;
  /** See `Manifest.origin`. */
  project?: string;
  /** The exported program, or the folder that `run` was given. */
  place?: string;
  isShipped?: boolean;
}

const MAX_OWNERS = 20;
const LAUNCH_LINE = /^\[[^\]]+\] \[info\] +(?!\[app\])(.+) \S+ on Electron \S+\r?$/gm;

/** `program` is absent under `shinydesk run`. */
export function describeOwner(manifest: Manifest, program?: string): Owner {
  const { name, version, slug, origin, config, root } = manifest;
  return {
    name,
    version,
    appId: config.installer.app_id ?? undefined,
    hasOwnSlug: !!origin?.statesSlug && !isCommonSlug(slug),
    project: origin?.project,
    place: program ?? root,
    isShipped: program !== undefined,
  };
}

/**
 * Gives the app's data folder, and records whose it is. The first app of a slug has `usual`, which
 * is named after the slug, and each other app has a folder beside it. No folder ever moves, as apps
 * and their packages hold its path.
 */
export function claimDataFolder(usual: string, me: Owner): string {
  const [parent, slug] = [path.dirname(usual), path.basename(usual)];
  const fresh = `${usual}.${digestOf(JSON.stringify([me.appId, me.project])).slice(0, 8)}`;
  const others = namesIn(parent).filter((name) => name.startsWith(`${slug}.`));
  const known = [usual, ...others.map((name) => path.join(parent, name))]
    .map((folder) => ({ folder, owners: ownersIn(folder).read() ?? [] }))
    .filter(({ owners }) => !me.appId || owners.every(({ appId }) => !appId || appId === me.appId));
  for (const isSame of SIGNS_OF_ONE_APP) {
    const found = known.find(({ owners }) => owners.some((owner) => isSame(owner, me, slug)));
    if (found) return record(found.folder, me, found.owners);
  }
  if (fs.existsSync(fresh) || ownersIn(usual).read()) return record(fresh, me);

  // A folder with no record is new, or from release 0.1.0, whose log tells which apps it served.
  const logged = namesInLog(usual);
  const last = logged.at(-1);
  if (last === undefined || logged.includes(me.name)) return record(usual, me);
  if (isCommonSlug(slug)) return record(fresh, me);
  // The app was most likely renamed. If it was not, the earlier one still finds its data.
  return record(usual, me, [{ name: last }]);
}

/** Surest first. The later ones keep the data of an app whose author gave it no identity. */
const SIGNS_OF_ONE_APP: ((known: Owner, me: Owner, slug: string) => boolean | undefined)[] = [
  (known, me) => me.appId !== undefined && known.appId === me.appId,
  (known, me) => me.project !== undefined && known.project === me.project,
  (known, me) => known.hasOwnSlug && me.hasOwnSlug,
  // It was exported on another computer, and installed over the earlier version or beside it.
  (known, me, slug) => known.place === me.place && (known.name === me.name || !isCommonSlug(slug)),
  (known, me) =>
    known.name === me.name && known.isShipped && me.isShipped && known.version !== me.version,
  // It was moved.
  (known, me) => known.name === me.name && !(known.place && fs.existsSync(known.place)),
];

function record(folder: string, me: Owner, known: Owner[] = []): string {
  // An owner whose place is gone would pass for any later app of its name.
  const isOutdated = ({ name, place, project }: Owner) =>
    place === me.place ||
    ((name === me.name || project === me.project) && !(place && fs.existsSync(place)));
  const owners = [...known.filter((owner) => !isOutdated(owner)), me].slice(-MAX_OWNERS);
  attempt(() => fs.mkdirSync(folder, { recursive: true, mode: 0o700 }));
  if (JSON.stringify(owners) !== JSON.stringify(known)) ownersIn(folder).write(owners);
  return folder;
}

function namesInLog(folder: string): string[] {
  return ['main.old.log', 'main.log'].flatMap((file) => {
    const log = attempt(() => fs.readFileSync(path.join(folder, 'logs', file), 'utf8')) ?? '';
    return [...log.matchAll(LAUNCH_LINE)].map(([, name = '']) => name);
  });
}

const ownersIn = (folder: string) => openStore(path.join(folder, 'owners.json'), 1, areOwners);

const areOwners = (value: unknown): value is Owner[] =>
  Array.isArray(value) && value.every((owner) => isRecord(owner) && typeof owner.name === 'string');
