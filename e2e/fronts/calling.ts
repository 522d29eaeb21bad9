import fs from 'node:fs';
import path from 'node:path';
import { extractFile } from '@electron/asar';
import { expect } from '@playwright/test';
import type { Desk, Started } from '../support/desk.js';
import { descendantsOf, isAlive } from '../support/processes.js';

export const AWKWARD_FOLDER = `-Größe's "app" $HOME`;
export const AWKWARD_NAME = `Q3 & Q4's $(sales)`;
export const PATIENT = { timeout: 240_000 };

const appsOf = ({ stderr }: Started) =>
  [...stderr.matchAll(/app (\d+) is up/g)].map(([, pid]) => +pid);

export async function expectReload(caller: Started, file: string): Promise<void> {
  await expect.poll(() => appsOf(caller), PATIENT).toHaveLength(1);
  fs.appendFileSync(file, '# An edit\n');
  await expect.poll(() => appsOf(caller), PATIENT).toHaveLength(2);
}

/** Signals the caller alone, as an editor's Stop button does, once the app has said `up`. */
export async function expectCleanStop(caller: Started, signal: NodeJS.Signals): Promise<void> {
  await expect.poll(() => caller.stderr, PATIENT).toMatch(/app \d+ is up/);
  const app = appsOf(caller).at(-1)!;
  const below = descendantsOf(caller.child.pid!).map(({ pid }) => pid);
  caller.child.kill(signal);
  await caller.finished;
  if (signal === 'SIGINT') expect([caller.stdout.trim(), isAlive(app)]).toEqual(['stopped', false]);
  await expect.poll(() => [app, ...below].filter(isAlive)).toEqual([]);
}

export const download = (desk: Desk, file: string) =>
  fs.copyFileSync(file, path.join(desk.folder, path.basename(file)));

export const manifestOf = (program: string) =>
  JSON.parse(extractFile(path.join(program, '../resources/app.asar'), 'manifest.json').toString());
