import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { afterwards, containerApp, usePodman } from '../../../e2e/container/container-app.js';
import { rPackageFiles } from '../../../e2e/runtimes/r-repository.js';
import { rApp } from '../../../e2e/support/apps.js';
import { writeFiles } from '../../../e2e/support/files.js';
import type { ServerCall } from './messages.js';

describe.runIf(process.platform === 'linux')('a container', { timeout: 600_000 }, () => {
  const podman = usePodman();

  test('carries the shinydesk package, and reaches the shell without a network', async () => {
    const setup = `stopifnot(inhouse::hello() == "inhouse 1.0")
      writeLines(shinydesk::get_secret("DB"), "/tmp/report.txt")
      browseURL("/tmp/report.txt")`;
    const app = containerApp(podman(), rApp({ setup }), {
      desktop: { bridge: true },
      permissions: { network: false },
      dependencies: { r: { local_packages: ['../inhouse'] } },
    });
    const inhouse = rPackageFiles({ name: 'inhouse', fields: { Imports: 'shinydesk' } });
    writeFiles(path.join(app.home, 'inhouse'), inhouse);
    const heard: unknown[] = [];
    const answerCall = async ({ name, isConfined, attachment }: ServerCall) => {
      heard.push([name, isConfined, attachment && fs.readFileSync(attachment, 'utf8')]);
      return 'answered';
    };
    Object.assign(app.context, { answerCall });

    const running = await app.start();
    const images = fs.readFileSync(path.join(app.userData, 'images.json'), 'utf8');
    afterwards(() => podman().run('rmi', '--force', JSON.parse(images).value['my-app']));
    await running.stop();
    expect(heard).toEqual([
      ['getSecret', true, undefined],
      ['openDocument', true, 'answered\n'],
    ]);
  });
});
