import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import getPort from 'get-port';
import { describe, expect, onTestFinished, test } from 'vitest';
import { afterwards, containerApp, get, usePodman } from '../../../e2e/container/container-app.js';
import { APT_FILE, APT_PACKAGE, Podman } from '../../../e2e/container/podman.js';
import {
  rPackageFiles,
  rRepositoryFiles,
  serveFiles,
  tarball,
} from '../../../e2e/runtimes/r-repository.js';
import { pyApp, rApp } from '../../../e2e/support/apps.js';
import { writeFiles } from '../../../e2e/support/files.js';
import { descendantsOf, isAlive } from '../../../e2e/support/processes.js';
import { shinyPython } from '../../../e2e/support/python.js';
import { rigPart } from '../../../e2e/support/rig.js';
import { tempFolder } from '../../../e2e/support/unit.js';
import { SECRET_HEADER } from '../secret.js';

const isRoot = process.getuid?.() === 0;
const read = (...parts: string[]) => fs.readFileSync(path.join(...parts), 'utf8').trim();

describe.runIf(process.platform === 'linux')('a generated image', { timeout: 600_000 }, () => {
  const podman = usePodman();
  const removeAfterwards = (app: ReturnType<typeof containerApp>) => {
    const image = JSON.parse(read(app.userData, 'images.json')).value['my-app'];
    afterwards(() => podman().run('rmi', '--force', image));
    return image as string;
  };

  test('for R: has its packages, is confined, and is built once', async () => {
    const server = await serveFiles({
      ...rRepositoryFiles([
        { name: 'plain', fields: { Imports: 'below' } },
        { name: 'below' },
        { name: 'locked', version: '2.0' },
        { name: 'locked', version: '1.5', archived: true },
      ]),
      'remote_1.0.tar.gz': tarball(
        'remote',
        rPackageFiles({ name: 'remote', fields: { Imports: 'ondisk' } }),
      ),
    });
    onTestFinished(() => server.close());
    const onDisk = tempFolder(rRepositoryFiles([{ name: 'ondisk' }]));
    const setup = `data <- Sys.getenv("SHINYDESK_DATA_DIR")
      writeLines(c(plain::hello(), locked::hello(), remote::hello(), inhouse::hello()), file.path(data, "packages"))
      writeLines(format(getOption("shiny.maxRequestSize") / 1024^2), file.path(data, "upload"))
      onStop(function() writeLines("bye", file.path(data, "stopped")))`;
    const odd = '$(touch /tmp/x) "é" =\nline';
    const app = containerApp(podman(), rApp({ setup }), {
      dependencies: {
        system_packages: [APT_PACKAGE],
        r: {
          repos: [server.url, pathToFileURL(onDisk).href],
          packages: ['locked@1.5', `url::${server.url}/remote_1.0.tar.gz`],
          local_packages: ['../in house'],
        },
      },
      container: { tag: 'v7', env: { ODD: odd, BOTH: 'container' } },
      // Other tests take and free the default port.
      server: { port: await getPort() },
      desktop: { env: { BOTH: 'desktop', PLAIN: 'yes' }, max_upload_mb: 77 },
    });
    writeFiles(path.join(app.home, 'in house'), rPackageFiles({ name: 'inhouse' }));
    // Root is stood in for by the owner of the app's folder.
    const uid = isRoot ? 4321 : process.getuid!();
    if (isRoot) fs.chownSync(app.dir, uid, uid);

    const running = await app.start();
    const image = removeAfterwards(app);
    const secret = running.headers[SECRET_HEADER];
    expect(image).toMatch(/^localhost\/shinydesk\/my-app:v7-[\da-f]{16}$/);
    expect(app.progress.some(({ percent }) => Number(percent) > 50)).toBe(true);
    expect(await (await get(running)).text()).toContain('id="greeting"');
    expect((await get(running, '', {})).status).toBe(403);
    expect(read(app.dataDir, 'packages')).toBe('plain 1.0\nlocked 1.5\nremote 1.0\ninhouse 1.0');
    expect(read(app.dataDir, 'upload')).toBe('77');
    expect(await app.inside(`cat ${APT_FILE}; echo " $BOTH $PLAIN $HOST:$PORT $ODD"`)).toBe(
      `from apt container yes 0.0.0.0:3838 ${odd}`,
    );

    const status = await app.inside('touch /app/written ~/cache; cat /proc/1/status');
    expect(status).toMatch(new RegExp(`^Uid:\\s+${uid}\\s+${uid}`, 'm'));
    expect(status).toMatch(/^CapBnd:\s+0+$/m);
    expect(status).toMatch(/^NoNewPrivs:\s+1$/m);
    expect(fs.statSync(path.join(app.dir, 'written')).uid).toBe(uid);
    expect(fs.statSync(path.join(app.dataDir, 'packages')).uid).toBe(uid);
    const [name] = await app.containers();
    expect(await podman().run('port', name)).toBe(`3838/tcp -> ${new URL(running.url).host}`);
    expect(await podman().run('image', 'inspect', image)).not.toContain(secret);
    expect(execFileSync('ps', ['-eww', '-o', 'args'], { encoding: 'utf8' })).not.toContain(secret);

    await running.stop();
    expect(read(app.dataDir, 'stopped')).toBe('bye');
    expect(await app.containers()).toEqual([]);

    server.requests.length = app.logged.length = 0;
    const again = await app.start();
    expect(again.url).toBe(running.url);
    expect(again.headers[SECRET_HEADER]).not.toBe(secret);
    expect(app.logged.join('\n')).not.toMatch(/Building|STEP/);
    expect(server.requests).toEqual([]);
    await again.stop();
  });

  test('for Python: installs from the index, and runs with no network', async () => {
    const wheels = await rigPart('shiny-wheels-1', async (folder) => {
      const target = ['--only-binary=:all:', '--python-version=3.11', '--dest', folder];
      execFileSync(await shinyPython(), ['-m', 'pip', 'download', '--quiet', ...target, 'shiny']);
    });
    const index = await serveFiles({});
    onTestFinished(() => index.close());
    for (const file of fs.readdirSync(wheels)) {
      const project = file.split('-')[0].toLowerCase().replaceAll(/[_.]/g, '-');
      index.files[`simple/${project}/index.html`] = `<a href="/${file}">${file}</a>`;
      index.files[file] = fs.readFileSync(path.join(wheels, file));
    }
    const app = containerApp(podman(), pyApp({ setup: 'print("loaded é")' }), {
      dependencies: { python: { index_urls: [`${index.url}/simple`] } },
      permissions: { network: false, filesystem: ['~/listed:ro', '~/out:create'] },
    });
    writeFiles(app.home, { 'listed/a.txt': 'listed', 'private.txt': 'private' });
    fs.chmodSync(app.dir, 0o700);

    const running = await app.start();
    removeAfterwards(app);
    expect(index.requests).toContain('/simple/shiny/');
    expect(await (await get(running)).text()).toContain('id="greeting"');
    expect((await get(running, '', {})).status).toBe(403);
    expect(running.output()).toContain('loaded é');
    expect(await app.inside('id -u')).not.toBe('0');
    expect(await app.inside('ls /sys/class/net')).toBe('lo');
    expect(await app.inside('ls ~; cat ~/listed/a.txt')).toBe('listed\nout\nlisted');
    expect(await app.inside('grep " $HOME/listed " /proc/mounts')).toMatch(/ ro,/);

    // The way in is out of the app's reach, so it cannot be turned towards another socket.
    await app.inside('ln -s /nowhere /shinydesk/run/app.sock');
    expect((await get(running)).status).toBe(200);
    await running.stop();
    expect(await running.exited).toEqual({});
    await expect(get(running)).rejects.toThrow();
  });

  test('that cannot be built says which package is at fault', async () => {
    const empty = pathToFileURL(tempFolder(rRepositoryFiles([{ name: 'other' }]))).href;
    const app = containerApp(podman(), rApp({ setup: 'library(nosuchthing)' }), {
      dependencies: { r: { repos: [empty] } },
    });
    const failure = await app.failure();
    expect(failure.kind).toBe('image-build-failed');
    expect(failure.log).toContain('These packages could not be installed: nosuchthing.');
  });

  test("stops being built when the start is cancelled on the shell's own service", async () => {
    const idle = await Podman.open({ service: false });
    onTestFinished(() => idle.close());
    const app = containerApp(idle, rApp(), {
      dependencies: { r: { local_packages: ['../slow'] } },
    });
    writeFiles(
      path.join(app.home, 'slow'),
      rPackageFiles({ name: 'slow', code: 'Sys.sleep(600)' }),
    );
    const outcome = app.failure();
    const building = () =>
      descendantsOf(process.pid).filter(({ command }) => command.includes('install-packages.R'));
    await expect.poll(() => app.logged.join(''), { timeout: 300_000 }).toContain('lazy loading');
    const steps = building();
    expect(steps).not.toEqual([]);

    app.controller.abort(new Error('cancelled'));
    expect((await outcome).log).toContain('cancelled');
    await expect
      .poll(() => steps.filter(({ pid }) => isAlive(pid)), { timeout: 30_000 })
      .toEqual([]);
    const layer = [...app.logged.join('').matchAll(/^--> (\w{11})/gm)].at(-1)![1];
    expect(await idle.run('ps', '--all', '--external')).not.toContain(layer);
    expect(fs.readdirSync(app.env.TMPDIR).filter((name) => name.startsWith('shinydesk'))).toEqual(
      [],
    );
  });

  test('whose app fails while it loads gives the error of R', async () => {
    const app = containerApp(podman(), rApp({ setup: 'stop("no data in ", getwd())' }));
    const failure = await app.failure();
    expect(failure.kind).toBe('start-failed');
    expect(failure.log).toMatch(/no data in \/app[^]*exit code 1/);
    expect(await app.containers()).toEqual([]);
  });
});
