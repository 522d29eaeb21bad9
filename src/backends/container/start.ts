import type { AppSpec } from '../../config/manifest.js';
import { FailureError, messageOf } from '../../system/failure.js';
import type { Backend, RunningApp, StartContext } from '../backend.js';
import { LOOPBACK } from '../port.js';
import { SECRET_HEADER } from '../secret.js';
import { Cleanup } from './cleanup.js';
import { createContainer } from './create.js';
import { ENGINE_LABELS, type Engine } from './engine/engine.js';
import { findEngine } from './engine/find-engine.js';
import { cannotGoOffline, explainError } from './failures.js';
import { provideImage } from './image/index.js';
import { sweepLeftovers } from './lease.js';
import { superviseContainer } from './supervise.js';

const PORT_ATTEMPTS = 3;
const PORT_TAKEN = /address already in use|port is already allocated|ports are not available/i;

export const containerBackend: Backend = {
  async start(app, context) {
    for (let attempt = 1; ; attempt++) {
      try {
        return await startOnce(app, context);
      } catch (error) {
        // Another program can take the port while the container is being made.
        const cause = error instanceof FailureError ? messageOf(error.cause) : '';
        if (attempt === PORT_ATTEMPTS || !PORT_TAKEN.test(cause)) throw error;
      }
    }
  },
};

async function startOnce(app: AppSpec, context: StartContext): Promise<RunningApp> {
  context.signal.throwIfAborted();
  const wanted = context.manifest.config.container.engine;
  context.report({ detail: `Looking for ${wanted ? ENGINE_LABELS[wanted] : 'Docker or Podman'}` });
  const engine = await findEngine(wanted, context);
  context.log.info(`Using ${ENGINE_LABELS[engine.name]} ${engine.version} at ${engine.address}.`);
  const cleanup = new Cleanup(context.log);
  cleanup.add(() => engine.release());
  try {
    return await startOn(engine, app, context, cleanup);
  } catch (error) {
    const failure = context.signal.aborted ? undefined : await explainError(error, engine);
    await cleanup.run();
    throw failure ? new FailureError(failure, { cause: error }) : context.signal.reason;
  }
}

async function startOn(
  engine: Engine,
  app: AppSpec,
  context: StartContext,
  cleanup: Cleanup,
): Promise<RunningApp> {
  const { manifest } = context;
  const refusal = cannotGoOffline(manifest.config, engine);
  if (refusal) throw new FailureError(refusal);
  // A leftover may still hold the app's port.
  await sweepLeftovers(engine, context);
  const image = await provideImage(engine, app, manifest, context);

  context.report({ detail: 'Starting the container' });
  const created = await createContainer(engine, image.Id, app, context, cleanup);
  // As a container's first process, R ignores the usual SIGTERM.
  const { StopSignal } = image.Config as { StopSignal?: string };
  const stopSignal = (manifest.config.container.image && StopSignal) || 'SIGINT';
  return {
    ...(await superviseContainer(engine, created, stopSignal, context, cleanup)),
    url: `http://${LOOPBACK}:${created.port}/`,
    headers: { [SECRET_HEADER]: created.secret },
    grantPath: (path, access) => created.grants.grant(path, access),
  };
}
