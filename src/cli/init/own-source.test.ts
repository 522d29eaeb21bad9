import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import { ownSource, publicForm } from './own-source.js';

test.each([
  ['git+git@example.org:lab/shinydesk.git#abc', 'git+https://example.org/lab/shinydesk.git#abc'],
  ['git+ssh://git@example.org/lab/shinydesk.git', 'git+https://example.org/lab/shinydesk.git'],
  ['https://me:token@example.org/shinydesk.tgz', 'https://example.org/shinydesk.tgz'],
  ['https://example.org/shinydesk.tgz?token=1', undefined],
  ['git+/home/me/shinydesk#abc', undefined],
  ['file:../shinydesk.tgz', undefined],
])('%s is published as %s', (source, expected) => {
  expect(publicForm(source)).toBe(expected);
});

test("the source is told from a clone's remote, or from npm's record", async () => {
  const { context } = testContext({ env: { PATH: process.env.PATH } });
  const folder = tempFolder();
  const git = (line: string) =>
    execFileSync('git', line.split(' '), { cwd: folder, stdio: 'pipe' });
  git('init first');
  git('-C first -c user.name=tests -c user.email=tests@example.org commit --allow-empty -m a');
  git('clone first second');
  git('-C second remote set-url origin https://example.org/lab/shinydesk');
  expect(await ownSource(path.join(folder, 'second'), context)).toMatch(
    /^git\+https:\/\/example\.org\/lab\/shinydesk#[\da-f]{40}$/,
  );

  const packages = { 'node_modules/shinydesk': { resolved: 'https://example.org/a.tgz' } };
  const installed = tempFolder({ 'node_modules/.package-lock.json': JSON.stringify({ packages }) });
  const root = path.join(installed, 'node_modules', 'shinydesk');
  expect(await ownSource(root, context)).toBe('https://example.org/a.tgz');
});
