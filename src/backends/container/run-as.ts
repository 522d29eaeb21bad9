import fs from 'node:fs';
import path from 'node:path';
import type { EngineTraits } from './engine/engine.js';

export interface Ids {
  uid: number;
  gid: number;
}

/** Who a generated image runs as. */
export interface Identity extends Ids {
  usernsMode?: string;
  /** Set when root opened the app and another user runs it. Our folders must then be handed over. */
  isStandIn?: boolean;
}

const NOBODY = { uid: 65_534, gid: 65_534 };
const ORDINARY = { uid: 1000, gid: 1000 };

/**
 * An identity that is not the host's root, and whose files belong to `user`. Windows has no
 * `user`, and any id can use its mounts.
 */
export function identityFor(
  engine: EngineTraits,
  platform: NodeJS.Platform,
  user: Ids | undefined,
  appOwner: Ids,
): Identity {
  if (!user) return ORDINARY;
  if (engine.name === 'podman' && engine.isRootless) {
    return { ...user, usernsMode: 'keep-id' };
  }
  // Here id 0 in the container is the user outside it, and no other id can read the user's files.
  if (engine.isRootless || (engine.isVirtual && engine.name === 'docker' && platform === 'linux')) {
    return { uid: 0, gid: 0 };
  }
  const usernsMode = engine.remapsUsers ? 'host' : undefined;
  if (user.uid !== 0) return { ...user, usernsMode };
  const { uid, gid } = appOwner.uid === 0 ? NOBODY : appOwner;
  return { uid, gid, usernsMode, isStandIn: true };
}

export const currentUser = (): Ids | undefined =>
  process.getuid && process.getgid ? { uid: process.getuid(), gid: process.getgid() } : undefined;

/** Gives one of our own files or folders to a stand-in. Links are never followed. */
export function handOver(target: string, identity: Identity | undefined): void {
  if (!identity?.isStandIn) return;
  fs.lchownSync(target, identity.uid, identity.gid);
  if (!fs.lstatSync(target).isDirectory()) return;
  const folder = fs.openSync(target, fs.constants.O_DIRECTORY | fs.constants.O_NOFOLLOW);
  // Through the descriptor, a container that still runs cannot swap the folder for a link.
  const held = process.platform === 'linux' ? `/proc/self/fd/${folder}` : target;
  try {
    for (const name of fs.readdirSync(held)) handOver(path.join(held, name), identity);
  } finally {
    fs.closeSync(folder);
  }
}
