import fs from 'node:fs';
import path from 'node:path';
import { expect, test as anywhere } from 'vitest';
import {
  configFile,
  evaluate,
  failureOf,
  project,
  served,
} from '../../../e2e/packages/preparing.js';
import { buildWheel, servePythonIndex } from '../../../e2e/packages/python-index.js';
import { uvFolder } from '../../../e2e/packages/uv.js';
import { writeFiles } from '../../../e2e/support/files.js';
import { shinyPython } from '../../../e2e/support/python.js';
import { tempFolder } from '../../../e2e/support/unit.js';
import { loadProject } from '../../project/load-project.js';
import { titleOf } from '../../shared/failure.js';
import { installInto } from '../install-bundle.js';
import { prepareRuntime } from '../prepare.js';
import { PINNED_UV } from './pinned-uv.js';
import { ensurePythonTool } from './tool-environment.js';

// The rig needs a POSIX PATH and pip's settings in HOME.
const test = anywhere.skipIf(process.platform === 'win32');

async function userWith(installer: string): Promise<NodeJS.ProcessEnv> {
  const folders = [...(installer === 'uv' ? [await uvFolder()] : []), '/usr/bin', '/bin'];
  return { SHINYDESK_PYTHON: await shinyPython(), PATH: folders.join(path.delimiter) };
}

const hello = (name: string) => `import shiny, ${name}; print(${name}.hello())`;
const tinyIndex = () =>
  served(
    servePythonIndex([
      { name: 'tiny-a', requires: ['tiny-b>=2', 'tiny-c; extra == "more"'] },
      { name: 'tiny-b' },
      { name: 'tiny-b', version: '2.0' },
      { name: 'tiny-c' },
    ]),
  );

test.each(['uv', 'pip'])(
  "%s installs from pip's configured index, privately and compiled",
  async (installer) => {
    const index = await tinyIndex();
    const app = project(
      {
        'app.py': '',
        'requirements.txt': 'shiny\ntiny-a[more] (>=1)\nelsewhere; sys_platform == "plan9"\n',
      },
      await userWith(installer),
    );
    const target = path.join(app.home, 'target');
    const url = index.url.replace('//', '//me:hunter2@');
    writeFiles(app.home, {
      '.config/pip/pip.conf': `[global]\nindex_url = ${url}\n[install]\ntarget = ${target}\n`,
    });
    app.context.env.XDG_CONFIG_HOME = app.context.env.PIP_INDEX_URL = undefined;

    const runtime = await app.prepare();
    expect(app.questions).toMatchObject([{ packages: [{ name: 'tiny-a', wanted: '[more]>=1' }] }]);
    const cached = evaluate(
      { ...runtime, env: { ...runtime.env, PYTHONDONTWRITEBYTECODE: '1' } },
      'import tiny_c; print(tiny_c.__cached__)',
    );
    expect(cached).toContain(app.context.folders.userData);
    expect(fs.existsSync(cached)).toBe(true);
    expect(
      fs.readFileSync(path.join(cached, '../../tiny_c-1.0.dist-info/INSTALLER'), 'utf8').trim(),
    ).toBe(installer);
    expect(evaluate(runtime, hello('tiny_b'))).toBe('tiny-b 2.0');
    expect(() =>
      evaluate({ ...runtime, executable: app.context.env.SHINYDESK_PYTHON! }, 'import tiny_a'),
    ).toThrow();
    expect(fs.existsSync(target)).toBe(false);
    runtime.markWorking();
    expect(await app.checksOfNextLaunch()).toEqual([]);

    // No failure costs the environment that worked.
    const needing = (requirements: string) => {
      app.write({ 'requirements.txt': requirements });
      return failureOf(app.prepare());
    };
    expect(titleOf(await needing('tiny-a\ntiny-z'))).toMatch(/package tiny-z.*does not have it/);
    expect(titleOf(await needing('tiny-a\ntiny-b==1.0'))).toMatch(/tiny-b.*do not fit together/);
    await index.close();
    app.context.env.UV_HTTP_RETRIES = '0';
    const offline = await needing('tiny-b==1.0');
    expect(titleOf(offline)).toMatch(/tiny-b.*could not be reached/);
    expect(app.logged.join() + offline.log).not.toContain('hunter2');
    expect(evaluate(runtime, hello('tiny_b'))).toBe('tiny-b 2.0');
    await index.reopen();
    expect(evaluate(await app.prepare(), hello('tiny_b'))).toBe('tiny-b 1.0');
  },
);

test('a suite shares one environment, and a cancelled install is taken up again', async () => {
  const index = await tinyIndex();
  const apps = ['a', 'b'].map((id) => ({ id, name: id, path: id }));
  const app = project(
    {
      'a/app.py': '',
      'a/requirements.txt': 'tiny-b',
      'b/app.py': '',
      'b/requirements.txt': 'tiny-c',
      ...configFile({ apps, dependencies: { python: { index_urls: [index.url] } } }),
    },
    await userWith('uv'),
  );
  const cancel = new AbortController();
  const report = ({ detail }: { detail: string }) => {
    if (detail.startsWith('Installing')) cancel.abort(new Error('cancelled'));
  };
  await expect(app.prepare({ signal: cancel.signal, report })).rejects.toThrow('cancelled');

  (await app.prepare()).markWorking();
  const second = await app.prepare({}, 1);
  second.markWorking();
  const asked = app.questions.length;
  const first = await app.prepare();
  expect(first.executable).toBe(second.executable);
  expect(evaluate(first, hello('tiny_b'))).toBe('tiny-b 2.0');
  expect(app.questions).toHaveLength(asked);
  const environments = fs.readdirSync(path.join(first.executable, '../../..'));
  expect(environments.filter((name) => name.startsWith('env-'))).toHaveLength(1);
});

test("the author's own wheel is installed again when it changes, and not when it moves", async () => {
  const wheel = 'own-1.0-py3-none-any.whl';
  const saying = (word: string) =>
    buildWheel({ name: 'own', files: { 'own.py': `hello = lambda: "${word}"` } });
  const app = project(
    { 'app.py': '', 'requirements.txt': `./${wheel}`, [wheel]: await saying('one') },
    { ...(await userWith('uv')), PIP_NO_INDEX: '1' },
  );
  expect(evaluate(await app.prepare(), hello('own'))).toBe('one');

  fs.renameSync(app.dir, `${app.dir} moved`);
  const { manifest } = await loadProject(`${app.dir} moved`, { purpose: 'run' });
  (await prepareRuntime(manifest!.apps[0]!, manifest!, app.context)).markWorking();
  expect(app.questions).toHaveLength(1);
  fs.renameSync(`${app.dir} moved`, app.dir);

  app.write({ [wheel]: await saying('another') });
  expect(evaluate(await app.prepare(), hello('own'))).toBe('another');
});

test('a library for bundling can be moved, and a tool gets an environment of its own', async () => {
  const index = await tinyIndex();
  const app = project({ 'app.py': '' }, { ...(await userWith('uv')), PIP_INDEX_URL: index.url });
  const { config } = await app.load();
  const executable = await shinyPython();
  const destination = path.join(app.home, 'library');
  const packages = [{ name: 'tiny-a', requirement: 'tiny-a' }];
  const list = {
    language: 'python' as const,
    packages,
    repositories: [],
    extraIndexes: [],
    pandoc: false,
  };
  await installInto(
    { language: 'python', executable, destination, dependencies: [list], config },
    app.context,
  );
  const moved = tempFolder();
  fs.cpSync(destination, moved, { recursive: true });
  expect(evaluate({ executable, env: { PYTHONPATH: moved } }, hello('tiny_b'))).toBe('tiny-b 2.0');

  const { python } = await ensurePythonTool('tiny', ['tiny-c'], app.context);
  await index.close();
  expect(await ensurePythonTool('tiny', ['tiny-c'], app.context)).toEqual({ python });
  expect(evaluate({ executable: python, env: {} }, 'import tiny_c; print(tiny_c.hello())')).toBe(
    'tiny-c 1.0',
  );
});

test('only the pinned uv is fetched, and a changed one stops the installation', async () => {
  const platform = Object.keys(PINNED_UV.sha256).join('.');
  const wheels = [PINNED_UV.version, '99.0'].map((version) => ({ name: 'uv', version, platform }));
  const index = await served(servePythonIndex([...wheels, { name: 'tiny-b' }]));
  const app = project(
    { 'app.py': '', 'requirements.txt': 'tiny-b' },
    { ...(await userWith('pip')), PIP_INDEX_URL: index.url },
  );
  expect(await failureOf(app.prepare())).toMatchObject({ kind: 'download-checksum' });
  expect(index.requests.join()).not.toMatch(/99\.0|tiny/);
});
