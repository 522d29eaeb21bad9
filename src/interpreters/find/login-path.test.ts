import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeFiles } from '../../../e2e/support/files.js';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import { knownLoginFolders, userPath, withLoginVariables } from './login-path.js';

const PATIENT = { waitMs: 60_000 };

function userWith(profile: string, more = {}) {
  const home = tempFolder({ '.profile': profile });
  const env = { HOME: home, SHELL: '/bin/sh', PATH: '/usr/bin:/bin', ...more };
  const { context } = testContext({ env });
  return { home, context, cached: (name: string) => path.join(context.folders.cache, name) };
}

describe.runIf(process.platform !== 'win32')("the login shell's variables", () => {
  test("fill the gaps of a launch's own, and are kept for this user alone", async () => {
    const profile = `echo run >> ~/runs; echo NOISE=1
      export DB_HOST='a=b\nü' MODE=profile PYTHONPATH=/p LD_LIBRARY_PATH=/l SHINYDESK_PORT=1`;
    const { home, context, cached } = userWith(profile, { MODE: 'launch', ONE_OFF: 'token' });
    const shared = { ...context.env, DB_HOST: 'a=b\nü' };
    const env = await withLoginVariables(context, PATIENT);
    expect(env).toMatchObject({ ...shared, PYTHONPATH: '/p', LD_LIBRARY_PATH: '/l' });
    expect(['NOISE', 'PWD', 'SHINYDESK_PORT'].filter((name) => name in env)).toEqual([]);
    const apart = await withLoginVariables(context, { isPrivate: true });
    expect(apart).toMatchObject(shared);
    expect(['PYTHONPATH', 'LD_LIBRARY_PATH'].filter((name) => name in apart)).toEqual([]);

    await userPath(context);
    expect(fs.readFileSync(path.join(home, 'runs'), 'utf8')).toBe('run\n');
    expect(fs.statSync(cached('login-variables.json')).mode & 0o777).toBe(0o600);
    expect(fs.readFileSync(cached('login-variables.json'), 'utf8')).not.toContain('token');
    expect(fs.readFileSync(cached('login-path.json'), 'utf8')).not.toContain('DB_HOST');
  });

  test('a slow profile holds up no launch, and serves a later one', async () => {
    const { home, context } = userWith('export DB_HOST=old');
    await withLoginVariables(context, PATIENT);
    writeFiles(home, { '.profile': 'until [ -e ~/go ]; do sleep 0.05; done; export DB_HOST=new' });
    expect((await withLoginVariables(context, { waitMs: 0 })).DB_HOST).toBe('old');
    expect((await withLoginVariables(context, PATIENT)).DB_HOST).toBe('old');
    writeFiles(home, { go: '' });
    await userPath(context, { refresh: true });
    expect((await withLoginVariables(context)).DB_HOST).toBe('new');
  });

  test('a record of PATH alone, as release 0.1.0 left it, still opens', () => {
    const { home, context } = userWith('');
    const value = { owner: `/bin/sh ${home}`, folders: ['/tools'], askedAt: 1 };
    const record = JSON.stringify({ formatVersion: 1, value });
    writeFiles(context.folders.cache, { 'login-path.json': record });
    expect(knownLoginFolders(context)).toEqual(['/tools']);
  });
});
