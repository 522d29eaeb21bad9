import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { prepareRuntime } from '../../src/packages/prepare.js';
import type { PreparedRuntime } from '../../src/packages/prepared-runtime.js';
import { loadProject } from '../../src/project/load-project.js';
import type { Failure } from '../../src/shared/failure.js';
import { toFailure } from '../../src/system/failure.js';
import type { TaskContext } from '../../src/system/task-context.js';
import type { FileServer } from '../runtimes/r-repository.js';
import { writeFiles, type Files } from '../support/files.js';
import { tempFolder, testContext } from '../support/unit.js';

/** An app's folder and a user with an empty home, for tests of `prepareRuntime` in plain Node. */
export function project(files: Files, env: NodeJS.ProcessEnv = {}) {
  const home = tempFolder();
  const dir = writeFiles(path.join(home, "Zoë's app"), files);
  const recorded = testContext({ env: { ...process.env, HOME: home, SHELL: '/bin/sh', ...env } });
  const { context } = recorded;
  context.folders.userData = path.join(home, "Zoë's data");
  const load = async () => {
    const { manifest, problems } = await loadProject(dir, { purpose: 'run' });
    expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
    return manifest!;
  };
  const prepare = async (overrides: Partial<TaskContext> = {}, index = 0) => {
    const manifest = await load();
    return prepareRuntime(manifest.apps[index]!, manifest, { ...context, ...overrides });
  };
  /** What the next launch checks: nothing, once the app is prepared. */
  const checksOfNextLaunch = async (index = 0) => {
    const before = recorded.logged.length;
    await prepare({}, index);
    return recorded.logged.slice(before).filter((line) => line.startsWith('Checking'));
  };
  const write = (more: Files) => writeFiles(dir, more);
  return { ...recorded, home, dir, load, prepare, write, checksOfNextLaunch };
}

/** JSON is YAML too. */
export const configFile = (config: object): Files => ({
  '_shinyelectron.yml': JSON.stringify(config),
});

export function evaluate(
  { executable, env }: Pick<PreparedRuntime, 'executable' | 'env'>,
  code: string,
): string {
  const flag = /Rscript/.test(executable) ? '-e' : '-c';
  return execFileSync(executable, [flag, code], { env, encoding: 'utf8', stdio: 'pipe' }).trim();
}

export const failureOf = (work: Promise<unknown>): Promise<Failure> =>
  work.then(() => expect.unreachable('It should have failed.'), toFailure);

/** A server that is closed after the test. */
export async function served<S extends Pick<FileServer, 'close'>>(
  starting: Promise<S>,
): Promise<S> {
  const server = await starting;
  onTestFinished(async () => {
    await server.close();
  });
  return server;
}
