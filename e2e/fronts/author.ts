import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { exportEnv } from '../export/exporting.js';
import type { Desk, Started } from '../support/desk.js';
import { rigPart } from '../support/rig.js';

/** Makes the desk that of an author who has R and Python, and no Node. */
export async function withoutNode(desk: Desk): Promise<void> {
  const bin = path.join(desk.folder, 'bin');
  fs.mkdirSync(bin);
  for (const name of fs.readdirSync('/usr/bin')) {
    if (!/^(node(js)?|npm|npx|corepack)$/.test(name)) {
      fs.symlinkSync(path.join('/usr/bin', name), path.join(bin, name));
    }
  }
  Object.assign(desk.env, await exportEnv(), {
    PATH: bin,
    SHINYDESK_CACHE: desk.cache,
    npm_config_cache: await rigPart('npm-cache-1', () => {}),
    npm_config_prefer_offline: 'true',
  });
}

/** What a program that must succeed printed on standard output. */
export async function outputOf({ finished }: Started): Promise<string> {
  const { code, stdout, stderr } = await finished;
  expect(code, stdout + stderr).toBe(0);
  return stdout.trim();
}

/** The entries of the cache's sections, with whatever an install has left beside them. */
export const cacheContents = (desk: Desk): string[] =>
  ['command-line', 'tools']
    .map((section) => path.join(desk.cache, section))
    .flatMap((folder) => (fs.existsSync(folder) ? fs.readdirSync(folder) : []))
    .sort();
