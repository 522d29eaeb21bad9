import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../../../../e2e/support/files.js';
import { tempFolder, testContext } from '../../../../e2e/support/unit.js';
import { entriesOf } from '../../../system/file-tree.js';
import { continueRepository, updateRepository } from './repository.js';

const ID = 'org.example.Demo';

const contentOf = (folder: string) =>
  [...entriesOf(folder)]
    .filter(({ stats }) => stats.isFile())
    .map(({ relative, file }) => [relative, fs.readFileSync(file, 'base64')]);

test('deltas lead from the last exports and the last versions, and older ones go', async () => {
  const folder = tempFolder();
  const env = { ...process.env, HOME: folder };
  const { context } = testContext({ env });
  const run = (command: string, ...args: string[]) =>
    execFileSync(command, args, { env, encoding: 'utf8', stdio: 'pipe' }).trim();
  let [repository, count] = [path.join(folder, 'none'), 0];

  /** Gives the new commit. */
  async function exportVersion(version: string, arch = 'x86_64'): Promise<string> {
    const earlier = repository;
    repository = path.join(folder, `repository-${++count}`);
    const before = count > 1 && contentOf(earlier);
    expect(continueRepository(earlier, repository, [ID])).toBe(count > 1);
    const built = writeFiles(path.join(folder, 'built'), {
      metadata: `[Application]\nname=${ID}\nruntime=org.example.Platform/${arch}/1\n`,
      'files/count': String(count),
    });
    fs.mkdirSync(path.join(built, 'export'), { recursive: true });
    const options = [`--arch=${arch}`, `--subject=Démo ${version}`, '--disable-fsync'];
    run('flatpak', 'build-export', ...options, repository, built, 'stable');
    await updateRepository(repository, { title: 'Demo', signing: [] }, context);
    if (before) expect(contentOf(earlier)).toEqual(before);
    return run('ostree', `--repo=${repository}`, 'rev-parse', `app/${ID}/${arch}/stable`);
  }

  const commits: string[] = [];
  for (const version of '12344444') commits.push(await exportVersion(version));
  // It must leave the other processor's deltas in place.
  await exportVersion('4', 'aarch64');
  const deltas = run('ostree', `--repo=${repository}`, 'static-delta', 'list').split('\n');
  const hasDelta = commits.map((from) => deltas.includes(`${from}-${commits.at(-1)}`));
  expect(hasDelta).toEqual([false, true, true, false, true, true, true, false]);
  expect(deltas).toContain(commits.at(-1));
  expect(() => run('ostree', `--repo=${repository}`, 'show', commits[0]!)).toThrow('failed');
  run('ostree', `--repo=${repository}`, 'fsck');

  const fresh = path.join(folder, 'fresh');
  expect(continueRepository(repository, fresh, ['org.example.Other'])).toBe(false);
  expect(fs.existsSync(fresh)).toBe(false);
});
