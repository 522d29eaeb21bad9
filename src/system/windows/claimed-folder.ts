import fs from 'node:fs';
import path from 'node:path';
import { attempt } from '../failure.js';
import { removeTree } from '../moving.js';

const SUFFIX = '.in-use';
const CLAIM = /^\.?shinydesk-[\w-]+\.in-use$/;
/** libuv's flag for a file that nobody else can open meanwhile. Node has no name for it. */
const EXCLUSIVE = 0x1000_0000;

const sweptParents = new Set<string>();

/**
 * Marks a temporary folder as in use, by a file beside it that this process keeps locked. Windows
 * unlocks it when the process ends, and only then does a later launch remove the folder.
 * The function that is returned removes it now, and never rejects.
 */
export function claimFolder(folder: string): () => Promise<void> {
  const parent = path.dirname(folder);
  const lock = attempt(() => {
    fs.mkdirSync(parent, { recursive: true });
    return openClaim(folder, fs.constants.O_CREAT);
  });
  if (!sweptParents.has(parent)) void removeAbandoned(parent);
  sweptParents.add(parent);
  return () => release(folder, lock);
}

async function removeAbandoned(parent: string): Promise<void> {
  const names = await fs.promises.readdir(parent).catch(() => []);
  for (const name of names.filter((each) => CLAIM.test(each))) {
    const folder = path.join(parent, path.basename(name, SUFFIX));
    const lock = attempt(() => openClaim(folder));
    if (lock !== undefined) await release(folder, lock);
  }
}

const openClaim = (folder: string, flags = 0) =>
  fs.openSync(folder + SUFFIX, fs.constants.O_RDWR | EXCLUSIVE | flags);

/** A folder that cannot go yet, as some program has a file open, keeps its mark for next time. */
async function release(folder: string, lock: number | undefined): Promise<void> {
  await removeTree(folder).catch(() => {});
  if (lock === undefined) return;
  attempt(() => fs.closeSync(lock));
  if (!fs.existsSync(folder)) attempt(() => fs.unlinkSync(folder + SUFFIX));
}
