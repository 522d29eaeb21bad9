import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import type { RunningApp } from '../../src/backends/backend.js';
import { strategyOf } from '../../src/backends/strategies.js';
import type { Strategy } from '../../src/config/manifest.js';
import { loadProject } from '../../src/project/load-project.js';
import { adviceOf, titleOf } from '../../src/shared/failure.js';
import { get } from '../container/container-app.js';
import { BASE_IMAGE, Podman } from '../container/podman.js';
import { writeFiles } from './files.js';
import { descendantsOf } from './processes.js';
import { shinyPython } from './python.js';
import { tempFolder, testContext } from './unit.js';

export interface Subject {
  strategy: Strategy;
  write(dir: string): void;
  crash(running: RunningApp, scene: Scene): Promise<unknown>;
  /** False for a backend that runs none of the app's code while it starts. */
  loadsTheApp: boolean;
}

type Scene = Awaited<ReturnType<typeof setUp>>;

// While its folder has a file named "hold", each app says so and never finishes loading.
export const R_HOLD = 'if (file.exists("hold")) { message("holding"); Sys.sleep(600) }';
export const PYTHON_HOLD =
  'if os.path.exists("hold"): print("holding"); __import__("time").sleep(600)';

/** The tests that every backend must pass. */
export function describeContract(name: string, subject: Subject): void {
  // Processes are listed with `ps`.
  describe.skipIf(process.platform === 'win32')(
    `the ${name} backend`,
    { timeout: subject.strategy === 'container' ? 900_000 : 120_000 },
    () => {
      test('starts, answers only with the secret, and may be stopped twice', async () => {
        const scene = await setUp(subject);
        const running = await scene.start();
        expect(new URL(running.url).hostname).toBe('127.0.0.1');
        const page = await get(running);
        expect([page.status, await page.text()]).toEqual([
          200,
          expect.stringMatching(/<!doctype html>/i),
        ]);
        expect((await get(running, '', {})).status).toBe(403);

        await Promise.all([running.stop(), running.stop()]);
        await scene.expectNothingLeft(running);
        await running.stop();
        expect(await running.exited).toEqual({});
      });

      test('gives up a start that is cancelled, at whatever point', async () => {
        const scene = await setUp(subject);
        const reason = new Error('cancelled');
        await expect(scene.start(AbortSignal.abort(reason))).rejects.toBe(reason);

        const cancelWhen = async (wait: () => unknown) => {
          const controller = new AbortController();
          const outcome = scene.start(controller.signal).catch((error) => error);
          await wait();
          controller.abort(reason);
          expect(await outcome).toBe(reason);
          await scene.expectNothingLeft();
        };
        await cancelWhen(() => {});
        if (!subject.loadsTheApp) return;
        writeFiles(scene.dir, { hold: '' });
        await cancelWhen(() =>
          expect.poll(() => scene.logged.join(''), { timeout: 300_000 }).toContain('holding'),
        );
      });

      test("reports a crash in an end user's words", async () => {
        const scene = await setUp(subject);
        const running = await scene.start();
        await subject.crash(running, scene);
        const sentence = expect.stringMatching(/^[A-Z].*\.$/);
        const failure = (await running.exited).failure!;
        expect([titleOf(failure), adviceOf(failure)]).toEqual([sentence, sentence]);
        await scene.expectNothingLeft(running);
        await running.stop();
      });
    },
  );
}

async function setUp(subject: Subject) {
  const { strategy } = subject;
  // With no service up, the backend must start one, and end it too.
  const podman = strategy === 'container' ? await Podman.open({ service: false }) : undefined;
  onTestFinished(() => podman?.close());
  const dir = path.join(tempFolder(), 'contract');
  subject.write(dir);
  if (podman) writeFiles(dir, { 'shinydesk.yml': `container: {base_image: "${BASE_IMAGE}"}` });
  const { manifest } = await loadProject(dir, { purpose: 'run', strategy });
  const runtimeFolder = tempFolder();
  const env = {
    ...process.env,
    ...podman?.env,
    XDG_RUNTIME_DIR: runtimeFolder,
    SHINYDESK_PYTHON: await shinyPython(),
  };
  const { context, logged } = testContext({ env });
  const containers = async () => (await podman?.containersOf(context.folders.userData)) ?? [];

  return {
    dir,
    logged,
    podman,
    containers,
    async start(signal = context.signal) {
      const [app] = manifest!.apps;
      const running = await strategyOf(app).start(app, { ...context, signal, manifest: manifest! });
      onTestFinished(() => running.stop());
      return running;
    },
    async expectNothingLeft(running?: RunningApp) {
      expect(descendantsOf(process.pid)).toEqual([]);
      expect(await containers()).toEqual([]);
      expect(fs.readdirSync(runtimeFolder).filter((each) => each.startsWith('shinydesk'))).toEqual(
        [],
      );
      // Another test may have taken the port by now, but it does not know this secret.
      if (running) expect((await get(running).catch(() => undefined))?.status).not.toBe(200);
    },
  };
}
