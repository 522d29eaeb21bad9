import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../../e2e/support/unit.js';
import { openLog } from './log.js';

test('the level and the folder are those of the config', async () => {
  const folder = tempFolder();
  const log = openLog({ log_dir: folder, log_level: 'warn' }, tempFolder(), false);
  log.info('routine');
  log.warn('notable');
  await log.flush();
  expect(fs.readFileSync(path.join(folder, 'main.log'), 'utf8')).toMatch(
    /^\[.*\] \[warn\] +notable\s+$/,
  );
});

test('a flood of output keeps its end, and the files rotate', async () => {
  const userData = tempFolder();
  const log = openLog({ log_dir: null, log_level: 'info' }, userData, false);
  for (let round = 0; round < 60; round++) {
    for (let chunk = 0; chunk < 20; chunk++) log.output(`${'x'.repeat(65_535)}\n`);
    log.output(`end of round ${round}\n`);
    await log.flush();
  }
  const folder = path.dirname(log.file);
  const sizes = fs.readdirSync(folder).map((name) => fs.statSync(path.join(folder, name)).size);
  expect(sizes).toHaveLength(2);
  expect(Math.max(...sizes)).toBeLessThan(6 * 1024 * 1024);
  expect(fs.readFileSync(log.file, 'utf8')).toContain('[app] end of round 59');
});
