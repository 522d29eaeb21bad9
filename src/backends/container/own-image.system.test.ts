import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { afterwards, containerApp, get, usePodman } from '../../../e2e/container/container-app.js';
import { BASE_IMAGE, OWN_IMAGE, Podman } from '../../../e2e/container/podman.js';
import { startRegistry } from '../../../e2e/container/registry.js';
import { rApp } from '../../../e2e/support/apps.js';
import { writeFiles } from '../../../e2e/support/files.js';
import { SECRET_HEADER } from '../secret.js';
import { LEASE_LABEL, OWNER_LABEL, ownerOf } from './lease.js';

const files = { ...rApp(), 'index.html': 'from the mount' };
const own = (container = {}, rest = {}) => ({
  container: { image: OWN_IMAGE, ...container },
  lifecycle: { shutdown_timeout: 1000 },
  ...rest,
});

describe.runIf(process.platform === 'linux')("an author's own image", { timeout: 300_000 }, () => {
  const podman = usePodman();

  test("is pulled with the user's login, and a failed refresh keeps the copy", async () => {
    const registry = await startRegistry('reader', 'p:ss');
    onTestFinished(() => registry.close());
    const image = `${registry.host}/team/app`;
    const publish = async (version: string) => {
      const Containerfile = `FROM ${OWN_IMAGE}\nCOPY version ballast /`;
      const draft = `localhost/shinydesk-tests/draft-${randomBytes(4).toString('hex')}`;
      await podman().build(draft, { Containerfile, version, ballast: randomBytes(2_000_000) });
      await podman().run('push', '--creds=reader:p:ss', draft, `${image}:v1`);
      await podman().run('rmi', draft);
    };
    const pulled = new Set<string>();
    afterwards(() => podman().run('rmi', '--force', ...pulled));
    const config = own({ image, tag: 'v1', pull_on_start: true });
    const app = containerApp(podman(), files, config);
    const versionThatRuns = async (changed = config) => {
      const running = await app.start(changed);
      pulled.add(await podman().run('inspect', '--format={{.Id}}', `${image}:v1`));
      const version = await app.inside('cat /version');
      await running.stop();
      return version;
    };
    await publish('first');

    expect(await app.failure()).toMatchObject({
      kind: 'image-pull-failed',
      advice: { key: 'advice.pull-sign-in', data: { command: `podman login ${registry.host}` } },
    });
    const auths = { [registry.host]: { auth: btoa('reader:p:ss') } };
    writeFiles(app.home, { '.docker/config.json': JSON.stringify({ auths }) });
    expect(await versionThatRuns()).toBe('first');
    expect(app.progress).toContainEqual({
      detail: expect.stringContaining('layers'),
      percent: 100,
    });

    await publish('second');
    expect(await versionThatRuns(own({ image, tag: 'v1', pull_on_start: false }))).toBe('first');
    expect(await versionThatRuns()).toBe('second');
    await registry.close();
    expect(await versionThatRuns()).toBe('second');
    expect(app.logged.join('\n')).toContain('was not refreshed');
    expect(app.logged.join('\n')).not.toContain('p:ss');
  });

  test('gets its volumes, and the files that the user picks', async () => {
    const volumes = ['~/a: b:/colon', '~/a, b:/comma', 'data:/data:ro', '~/made:/made'];
    const app = containerApp(podman(), files, own({ volumes }));
    writeFiles(app.home, {
      'a: b/x': ':',
      'a, b/x': ',',
      'my app/data/y': 'data',
      'é 1.csv': 'picked',
      'old.txt': 'old',
    });
    const inHome = (name: string) => path.join(app.home, name);
    const running = await app.start();
    const grant = (name: string, access: 'read' | 'write') =>
      running.grantPath!(inHome(name), access);

    expect(await (await get(running)).text()).toBe('from the mount');
    expect(await app.inside('cat /colon/x /comma/x /data/y; touch /data/z || echo " locked"')).toBe(
      ':,data locked',
    );
    expect(running.output()).toBe('serving with [secret]');
    expect(app.logged.join('')).not.toContain(running.headers[SECRET_HEADER]);
    expect(app.logged.join('')).toContain('does not ask for the secret');

    expect(await grant('made/new.csv', 'write')).toBe('/made/new.csv');
    const opened = await grant('é 1.csv', 'read');
    expect(await app.inside(`cat "${opened}"; echo >"${opened}" || echo " locked"`)).toBe(
      'picked locked',
    );
    await app.inside(`echo " and new" >> ${await grant('old.txt', 'write')}`);
    await expect
      .poll(() => fs.readFileSync(inHome('old.txt'), 'utf8'), { timeout: 30_000 })
      .toBe('old and new\n');
    await app.inside(`ln -s ${inHome('old.txt')} ${await grant('linked.txt', 'write')}`);
    await expect(grant('.', 'write')).rejects.toThrow('permissions.filesystem');

    await running.stop();
    expect(fs.existsSync(inHome('linked.txt'))).toBe(false);
    expect(app.logged.join('')).toContain('did not stop within 1000 ms');
    expect(fs.readdirSync(path.join(app.userData, 'containers'))).toEqual([]);
  });

  test('opens, with a warning, when it is an R Shiny that sets no secret', async () => {
    const image = `localhost/shinydesk-tests/plain-r-${randomBytes(4).toString('hex')}`;
    const command = ['Rscript', '-e', 'shiny::runApp("/app", host = "0.0.0.0", port = 3838)'];
    const Containerfile = `FROM ${BASE_IMAGE}\nSTOPSIGNAL SIGKILL\nCMD ${JSON.stringify(command)}`;
    await podman().build(image, { Containerfile });
    afterwards(() => podman().run('rmi', '--force', image));
    const app = containerApp(podman(), rApp(), own({ image }));
    expect((await get(await app.start())).status).toBe(200);
    expect(app.logged.join('')).toContain('does not ask for the secret');
  });

  test('is refused, with the reason, when it cannot be run as its config asks', async () => {
    const app = containerApp(podman(), files);
    const offline = await app.failure(own({}, { permissions: { network: false } }));
    expect(offline).toMatchObject({
      kind: 'network-not-enforceable',
      log: expect.stringContaining('container.image'),
    });
    const missing = await app.failure(own({ volumes: ['./absent:/data:ro'] }));
    expect(missing).toMatchObject({
      kind: 'volume-missing',
      data: { folder: expect.stringContaining('absent') },
    });
    const mute = `localhost/shinydesk-tests/mute-${randomBytes(4).toString('hex')}`;
    await podman().build(mute, {
      Containerfile: `FROM ${OWN_IMAGE}\nCMD ["/bin/busybox", "sleep", "600"]`,
    });
    afterwards(() => podman().run('rmi', mute));
    const late = await app.failure(own({ image: mute }, { lifecycle: { startup_timeout: 1000 } }));
    expect(late.kind).toBe('start-timeout');
    expect(await app.containers()).toEqual([]);
  });

  test('takes another port when its own is taken at the last moment', async () => {
    const app = containerApp(podman(), files, own());
    const rival = net.createServer().on('error', () => {});
    onTestFinished(() => void rival.close());
    let taken = '';
    app.context.log.info = (line) => {
      const port = /on port (\d+)/.exec(line)?.[1];
      if (port && !taken) rival.listen(Number((taken = port)), '127.0.0.1');
    };
    const running = await app.start();
    expect(new URL(running.url).port).not.toBe(taken);
    expect(await (await get(running)).text()).toBe('from the mount');
    expect(await app.containers()).toHaveLength(1);
  });

  test('has its leftovers swept, and nothing else', async () => {
    const app = containerApp(podman(), files, own());
    const live = await app.start();
    const [liveName] = await app.containers();
    const mine = ownerOf({ folders: { userData: app.userData, cache: '', resources: '' } });
    const plant = async (prefix: string, owner?: string) => {
      const name = `${prefix}-${randomBytes(6).toString('hex')}`;
      const labels = [`${OWNER_LABEL}=${owner}`, `${LEASE_LABEL}=${app.home}/${name}/lease`];
      await podman().run(
        'create',
        `--name=${name}`,
        ...(owner ? labels.map((each) => `--label=${each}`) : []),
        OWN_IMAGE,
      );
      afterwards(() => podman().run('rm', '--ignore', name));
      return name;
    };
    const leftover = await plant('shinydesk', mine);
    const foreign = [
      await plant('shinydesk'),
      await plant('shinydesk', '1-other'),
      await plant('copy', mine),
    ];

    await app.start();
    const names = (await podman().run('ps', '--all', '--format={{.Names}}')).split('\n');
    expect(names).not.toContain(leftover);
    expect(names).toEqual(expect.arrayContaining([liveName, ...foreign]));
    expect((await get(live)).status).toBe(200);
  });

  test('whose engine goes away is reported, and still removed', async () => {
    const doomed = await Podman.open();
    onTestFinished(() => doomed.close());
    const app = containerApp(doomed, files, own());
    const running = await app.start();
    await doomed.killService();
    expect((await running.exited).failure).toMatchObject({
      kind: 'engine-gone',
      data: { engine: 'Podman' },
      log: expect.stringContaining('serving'),
    });
    expect(await app.containers()).toEqual([]);
  });
});
