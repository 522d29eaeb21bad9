import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { manifestWith } from '../../e2e/export/manifests.js';
import { fileTime, releaseDate } from './times.js';

test.each(['-1', '1.5', 'today', '1767225600000'])('SOURCE_DATE_EPOCH=%s is refused', (typed) => {
  expect(() => fileTime({ SOURCE_DATE_EPOCH: typed })).toThrow(/whole seconds since 1970/);
});

test("a release's date is the stated one, else the last commit's day, else the config's", async () => {
  const manifest = await manifestWith();
  const env = { PATH: process.env.PATH, GIT_COMMITTER_DATE: '2021-03-04T05:06:07Z' };
  const dateWith = (more = {}) => releaseDate(manifest, { ...env, ...more }).toISOString();
  const saved = new Date('2020-01-02T03:04:05Z');
  fs.utimesSync(path.join(manifest.root, 'shinydesk.yml'), saved, saved);
  expect(dateWith()).toBe('2020-01-02T00:00:00.000Z');

  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.org'];
  for (const step of [['init'], ['add', '.'], [...author, 'commit', '-m', 'first']]) {
    execFileSync('git', step, { cwd: manifest.root, env, stdio: 'ignore' });
  }
  expect(dateWith()).toBe('2021-03-04T00:00:00.000Z');
  expect(dateWith({ SOURCE_DATE_EPOCH: '1' })).toBe('1970-01-01T00:00:01.000Z');
});
