import fs from 'node:fs';
import path from 'node:path';
import lockfile from 'proper-lockfile';
import { rigFolder } from './paths.js';

/** A folder that `make` fills once for each machine. Change the name to have it made anew. */
export async function rigPart(
  name: string,
  make: (folder: string) => void | Promise<void>,
): Promise<string> {
  const folder = path.join(rigFolder, name);
  const stamp = `${folder}.done`;
  if (fs.existsSync(stamp)) return folder;
  fs.mkdirSync(rigFolder, { recursive: true });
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
