import fs from 'node:fs';
import path from 'node:path';
import lockfile from 'proper-lockfile';
import { rigFolder } from './paths.js';

type Make = (folder: string) => void | Promise<void>;

/** A folder that `make` fills once for each machine. Change the name to have it made anew. */
export const rigPart = (name: string, make: Make): Promise<string> =>
  madeOnce(path.join(rigFolder, name), make);

/** The first process to ask fills the folder, and the others wait for it. */
export async function madeOnce(folder: string, make: Make): Promise<string> {
  const stamp = `${folder}.done`;
  if (fs.existsSync(stamp)) return folder;
  fs.mkdirSync(path.dirname(folder), { recursive: true });
  const release = await lockfile.lock(folder, {
    realpath: false,
    // `make` may block the event loop, and with it the lock's heartbeat.
    stale: 600_000,
    retries: { retries: 1200, factor: 1, minTimeout: 1000 },
  });
  try {
    if (!fs.existsSync(stamp)) {
      fs.rmSync(folder, { recursive: true, force: true });
      fs.mkdirSync(folder);
      await make(folder);
      fs.writeFileSync(stamp, '');
    }
    return folder;
  } finally {
    await release();
  }
}
