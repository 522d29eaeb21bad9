import fs from 'node:fs';
import path from 'node:path';
import type { Folders } from '../../system/folders.js';

/**
 * Makes an empty state folder that lasts for this run. It lies beside the user's, as not each
 * container engine can mount the system's temporary folder.
 */
export function temporaryState({ userData }: Folders): string {
  const folder = fs.mkdtempSync(path.join(userData, 'verify-'));
  process.once('exit', () => {
    try {
      fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    } catch {
      // What a container wrote as another user has to stay.
    }
  });
  return folder;
}
