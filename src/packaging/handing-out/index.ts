import fs from 'node:fs';
import path from 'node:path';
import type { Manifest } from '../../config/manifest.js';
import type { TaskContext } from '../../system/task-context.js';
import { writeScreenshots } from '../linux/screenshots.js';
import { isForeignIn } from '../out-folder.js';
import type { Release } from '../update-feed.js';
import { downloadPage } from './download-page.js';
import { NOTICES, noticesOf } from './notices.js';

/** Puts the licence notices into each payload, and gives their text. */
export function shipNotices(manifest: Manifest, payloads: string[], shell: string): string {
  const notices = noticesOf(manifest, payloads, shell);
  for (const folder of payloads) fs.writeFileSync(path.join(folder, NOTICES), notices);
  return notices;
}

/** Writes what an author publishes beside the installers. A file of the author's own is kept. */
export function writeCompanions(
  { finished, out }: { finished: string; out: string },
  { manifest, releases, notices }: { manifest: Manifest; releases: Release[]; notices: string },
  { folders }: TaskContext,
): void {
  if (releases.some(({ platform }) => platform === 'linux')) writeScreenshots(finished, manifest);
  const files = {
    [NOTICES]: notices,
    'download.html': downloadPage(manifest, releases, folders.resources),
  };
  for (const [name, text] of Object.entries(files)) {
    if (text && !isForeignIn(out, name)) fs.writeFileSync(path.join(finished, name), text);
  }
}
