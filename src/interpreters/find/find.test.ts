import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { configFile, evaluate, failureOf, project } from '../../../e2e/packages/preparing.js';
import { writeProgram, rOfVersion } from '../../../e2e/packages/programs.js';
import { writeFiles } from '../../../e2e/support/files.js';
import { shinyPython } from '../../../e2e/support/python.js';
import { forgetRuntimeChoice } from '../../packages/prepare.js';
import { findInterpreters } from './find.js';
import { userPath } from './login-path.js';

const SYSTEM_PATH = '/usr/bin:/bin';
const pickSecond = { ask: () => Promise.resolve(1 as never) };

/** A user with R 9.1.0 and R 9.2.3 before the machine's own. */
function withSeveralRs(config = {}) {
  const app = project({ 'app.R': '', ...configFile(config) });
  const [older = '', newer = ''] = ['9.1.0', '9.2.3'].map((version) =>
    rOfVersion(app.home, version),
  );
  app.context.env.PATH = [path.dirname(older), path.dirname(newer), SYSTEM_PATH].join(':');
  return { ...app, older, newer };
}

describe.runIf(process.platform !== 'win32')('finding an interpreter', () => {
  test('one that has the packages is used as it is; a change of it is noticed', async () => {
    const app = withSeveralRs();
    const runtime = await app.prepare();
    expect(runtime.executable).toBe(app.older);
    expect(app.logged).toEqual([`Checking ${app.older}`]);
    expect(app.questions).toEqual([]);
    runtime.markWorking();
    expect(await app.checksOfNextLaunch()).toEqual([]);

    fs.appendFileSync(app.older, '\n');
    expect(await app.checksOfNextLaunch()).toHaveLength(1);
    fs.rmSync(app.older);
    const next = await app.prepare();
    expect(next.executable).toBe(app.newer);
    next.markWorking();
    next.markFailed();
    expect(await app.checksOfNextLaunch()).toHaveLength(1);

    writeFiles(app.context.folders.userData, { 'runtime-r.json': '{"formatVersion": 1, "val' });
    expect((await app.prepare()).executable).toBe(app.newer);
  });

  test('a pin singles one out, and a range that none meets is explained', async () => {
    const app = withSeveralRs({ dependencies: { r: { version: '9.2.1' } } });
    expect((await app.prepare()).executable).toBe(app.newer);
    expect(app.questions).toEqual([]);
    app.write({ DESCRIPTION: 'Depends: R (>= 10.0)\n' });
    expect(await failureOf(app.prepare())).toMatchObject({
      kind: 'runtime-version',
      data: { wanted: expect.stringContaining('>=10.0'), found: expect.stringContaining('9.1.0') },
    });
  });

  test('the picker says in words where each one was found', async () => {
    const app = withSeveralRs({ lifecycle: { prompt_runtime_version: true } });
    app.context.env.PATH = `${path.dirname(app.older)}:${SYSTEM_PATH}`;
    writeFiles(app.home, { '.profile': `PATH="${path.dirname(app.newer)}:$PATH"\n` });
    await app.prepare();
    const options = expect.arrayContaining([
      { executable: app.older, version: '9.1.0', origin: 'PATH' },
      { executable: app.newer, version: '9.2.3', origin: 'Login shell' },
    ]);
    expect(app.questions).toMatchObject([{ options }]);
  });

  test('a pick is remembered once it has worked, until it is forgotten', async () => {
    const app = withSeveralRs({ lifecycle: { prompt_runtime_version: true } });
    (await app.prepare(pickSecond)).markFailed();
    expect((await app.prepare()).executable).toBe(app.older);
    expect(app.questions).toHaveLength(1);
    (await app.prepare(pickSecond)).markWorking();

    app.context.env.PATH = SYSTEM_PATH;
    expect((await app.prepare()).executable).toBe(app.newer);
    expect(app.questions).toHaveLength(1);
    const manifest = await app.load();
    forgetRuntimeChoice(manifest.apps[0]!, app.context.folders);
    await app.prepare();
    expect(app.questions[1]).toMatchObject({ view: 'pick-runtime' });
  });

  test('a stored choice whose origin is in English still holds', async () => {
    const app = withSeveralRs({ lifecycle: { prompt_runtime_version: true } });
    const last = { executable: app.newer, origin: 'Login shell', picked: true };
    const stored = { formatVersion: 1, value: { choice: { last }, prepared: {} } };
    writeFiles(app.context.folders.userData, { 'runtime-r.json': JSON.stringify(stored) });
    expect((await app.prepare()).executable).toBe(app.newer);
    expect(app.questions).toEqual([]);
  });

  test.each([
    [undefined, 'pick-runtime'],
    [false, 'confirm-packages'],
  ])('when none has the packages, prompt_runtime_version %s leads to %s', async (prompt, view) => {
    const app = withSeveralRs({ lifecycle: { prompt_runtime_version: prompt } });
    app.write({ 'app.R': 'library(absent)' });
    await expect(
      app.prepare({ ask: (question) => Promise.reject(new Error(question.view)) }),
    ).rejects.toThrow(view);
  });

  test("the app's own environment comes first, and children get it too", async () => {
    const app = project(
      { 'app.py': '' },
      { PATH: SYSTEM_PATH, LANG: undefined, LC_ALL: undefined },
    );
    const python = await shinyPython();
    const venv = path.join(app.dir, '.venv');
    execFileSync(python, ['-m', 'venv', '--without-pip', venv]);
    const site = 'import site; print(site.getsitepackages()[0])';
    app.context.env.SHINYDESK_EXTRA_PYTHON_PATH = evaluate({ executable: python, env: {} }, site);
    const runtime = await app.prepare();
    expect(app.questions).toEqual([]);
    const code = 'import shutil, sys; print(shutil.which("python"), sys.flags.utf8_mode)';
    expect(evaluate(runtime, code)).toBe(`${venv}/bin/python 1`);
  });

  test('old, broken and working ones are told apart', async () => {
    const app = project({}, { PYENV_ROOT: undefined });
    const broken = writeProgram(
      `${app.home}/bin/python3`,
      'echo "libpython is gone" >&2; exit 127',
    );
    const old = writeProgram(`${app.home}/.pyenv/versions/3.6.15/bin/python3`, 'exit 1');
    writeProgram(`${app.home}/shims/python3`, 'echo "no such version" >&2; exit 127');
    const conda = writeProgram(
      `${app.home}/miniforge3/envs/work/bin/python3`,
      `exec "${await shinyPython()}" "$@"`,
    );
    app.context.env.PATH = `${app.home}/bin:${app.home}/shims:${SYSTEM_PATH}`;
    const found = await findInterpreters('python', app.context);
    expect(found.broken).toMatchObject([
      { executable: broken, problem: expect.stringContaining('libpython is gone') },
    ]);
    expect(found.tooOld).toContainEqual(expect.objectContaining({ executable: old }));
    expect(found.usable).toContainEqual(
      expect.objectContaining({ executable: conda, origin: 'conda' }),
    );
  });

  test('the login shell is asked once, and not waited for without end', async () => {
    const app = project({}, { PATH: SYSTEM_PATH });
    writeFiles(app.home, { '.profile': 'echo PATH=/noise; PATH="$HOME/my tools:$PATH"\n' });
    expect((await userPath(app.context)).split(':')).toContain(`${app.home}/my tools`);
    writeFiles(app.home, { '.profile': 'sleep 1000\n' });
    expect(await userPath(app.context)).toContain('my tools');
    expect(app.logged).toEqual([]);
    expect(await userPath(app.context, { refresh: true })).toContain('my tools');
    expect(app.logged.join()).toContain('took too long');
  });
});
