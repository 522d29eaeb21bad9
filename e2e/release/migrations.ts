import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import type { Snapshot } from './snapshot.js';
import { expectStillThere } from './still-there.js';

/**
 * Files and folders of the release's data folder that a migration has moved, by their paths
 * within that folder. Null is for one that is gone on purpose. A move of the whole data folder
 * needs no entry, as the app tells where it is.
 */
const MOVED: Record<string, string | null> = {};

/** A record that no launch here reads. The migration that changes it gives its new content. */
const UNREAD_RECORDS: Record<string, (released: unknown) => unknown> = {
  'images.json': (released) => released,
};

// Chromium renames its own files, so the tests look at what the page finds in them.
const CHROMIUMS = /^browser\//;

function placeToday(name: string): string | null {
  const moved = Object.entries(MOVED).find(([from]) => `${name}/`.startsWith(`${from}/`));
  if (!moved) return name;
  const [from, to] = moved;
  return to === null ? null : to + name.slice(from.length);
}

/** `appData` is what an app got as `SHINYDESK_DATA_DIR`. */
export function expectNoFileLost(laid: Snapshot, appData: string): void {
  const folder = path.resolve(appData, '..', '..');
  for (const [name, { text = '' }] of Object.entries(laid)) {
    const place = placeToday(name);
    if (place === null || CHROMIUMS.test(name)) continue;
    const file = path.join(folder, place);
    expect(fs.existsSync(file), `${name} is still there.`).toBe(true);
    const migrate = UNREAD_RECORDS[name];
    if (!migrate) continue;
    expectStillThere(migrate(JSON.parse(text)), JSON.parse(fs.readFileSync(file, 'utf8')), name);
  }
}
