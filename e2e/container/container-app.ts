import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import type { RunningApp } from '../../src/backends/backend.js';
import { startApp } from '../../src/backends/start-app.js';
import { hasErrors } from '../../src/config/problem.js';
import { loadProject } from '../../src/project/load-project.js';
import { toFailure } from '../../src/system/failure.js';
import { writeFiles, type Files } from '../support/files.js';
import { tempFolder, testContext } from '../support/unit.js';
import { BASE_IMAGE, Podman } from './podman.js';

/** One Podman service for the tests of a Vitest group. */
export function usePodman(): () => Podman {
  let podman: Podman;
  beforeAll(async () => void (podman = await Podman.open()), 900_000);
  afterAll(() => podman.close());
  return () => podman;
}

/** An app with a home of its own, to be started in a container as often as a test likes. */
export function containerApp(podman: Podman, files: Files, config: Record<string, any> = {}) {
  const home = tempFolder();
  const dir = writeFiles(path.join(home, 'my app'), files);
  const env = { PATH: process.env.PATH, HOME: home, TMPDIR: tempFolder(), ...podman.env };
  const { context, ...recorded } = testContext({ env });
  const { userData } = context.folders;

  async function start(changed = config, signal = context.signal): Promise<RunningApp> {
    const own = changed.container?.image;
    const container = {
      ...(own ? { pull_on_start: false } : { base_image: BASE_IMAGE }),
      ...changed.container,
    };
    fs.writeFileSync(path.join(dir, 'shinydesk.yml'), JSON.stringify({ ...changed, container }));
    const { manifest, problems } = await loadProject(dir, {
      purpose: 'run',
      strategy: 'container',
    });
    if (hasErrors(problems) || !manifest) throw new Error(JSON.stringify(problems));
    const running = await startApp(manifest.apps[0], { ...context, signal, manifest });
    onTestFinished(() => running.stop());
    return running;
  }
  const containers = () => podman.containersOf(userData);

  return {
    ...recorded,
    context,
    env,
    home,
    dir,
    userData,
    dataDir: path.join(userData, 'data', 'my-app'),
    containers,
    /** A failure's details are in the message, so that a broken test says why. */
    start: (...args: Parameters<typeof start>) =>
      start(...args).catch((error) =>
        Promise.reject(new Error(`${error.message}\n${error.failure?.log}`)),
      ),
    failure: (...args: Parameters<typeof start>) =>
      start(...args).then(() => expect.unreachable('The app started.'), toFailure),
    /** Runs a shell command in the container, with the app's own rights. */
    async inside(command: string): Promise<string> {
      const [name] = await containers();
      return podman.run(
        'exec',
        name,
        ...(config.container?.image ? ['busybox'] : []),
        'sh',
        '-c',
        command,
      );
    },
  };
}

export const afterwards = (undo: () => Promise<unknown>) =>
  onTestFinished(() => undo().then(() => {}));

export const get = (running: RunningApp, page = '', headers = running.headers) =>
  fetch(new URL(page, running.url), { headers });
