import type { AppSpec } from '../../config/manifest.js';
import type { PrepareRuntime } from '../../packages/prepare.js';
import { text } from '../../shared/messages.js';
import { LANGUAGE_NAME } from '../../shared/states.js';
import type { RunningApp, StartContext } from '../backend.js';
import { choosePort } from '../port.js';
import { retryingLostPort, type Attempt } from '../supervise.js';
import {
  confinementOf,
  isLostPort,
  launchOf,
  startedWith,
  withInterpreterSettings,
} from './server.js';

export async function startNative(
  app: AppSpec,
  given: StartContext,
  prepare: PrepareRuntime,
): Promise<RunningApp> {
  const context = withInterpreterSettings(app, given);
  const spawn = await confinementOf(app, context);
  const runtime = await prepare(app, context.manifest, context);
  const detail = text('progress.starting-runtime', { runtime: LANGUAGE_NAME[app.language] });
  context.report({ detail });
  async function start(attempt: Attempt) {
    const port = await choosePort(app.id, attempt);
    const launch = launchOf(app, runtime, attempt, { port });
    context.log.info(`Starting ${app.id} with ${runtime.executable} on port ${port}.`);
    return spawn(launch, runtime.readPaths, attempt).serve(port, attempt);
  }
  return startedWith(
    runtime,
    retryingLostPort(context, (error) => isLostPort(app, error), start),
  );
}
