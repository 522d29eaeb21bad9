import type { AppSpec } from '../../config/manifest.js';
import { failure, type Failure } from '../../shared/failure.js';
import { text } from '../../shared/messages.js';
import { FailureError, messageOf, toFailure } from '../../system/failure.js';
import type { Backend, RunningApp } from '../backend.js';
import { retryingLostPort, type Attempt } from '../supervise.js';
import { createContainer } from './create.js';
import {
  ENGINE_LABELS,
  engineGone,
  isAnswering,
  refusalStatus,
  type Engine,
} from './engine/engine.js';
import { findEngine } from './engine/find-engine.js';
import { provideImage } from './image/provide-image.js';
import { sweepLeftovers } from './lease.js';
import { cannotGoOffline } from './offline.js';
import { runContainer } from './run-container.js';

const PORT_TAKEN = /address already in use|port is already allocated|ports are not available/i;

export const containerBackend: Backend = {
  start: (app, context) => retryingLostPort(context, isLostPort, (attempt) => start(app, attempt)),
};

/** The engine or our relay reports it. The app's own output would be about some other port. */
function isLostPort(error: unknown): boolean {
  const { kind, log = '' } = toFailure(error);
  return ['container-refused', 'unexpected'].includes(kind) && PORT_TAKEN.test(log);
}

async function start(app: AppSpec, attempt: Attempt): Promise<RunningApp> {
  attempt.signal.throwIfAborted();
  const wanted = attempt.manifest.config.container.engine;
  const detail = wanted
    ? text('progress.finding-engine', { engine: ENGINE_LABELS[wanted] })
    : text('progress.finding-any-engine');
  attempt.report({ detail });
  const engine = await findEngine(wanted, attempt);
  attempt.cleanup.add(() => engine.release());
  attempt.log.info(`Using ${ENGINE_LABELS[engine.name]} ${engine.version} at ${engine.address}.`);
  return startOn(engine, app, attempt).catch(async (error) => {
    attempt.signal.throwIfAborted();
    throw new FailureError(await explain(error, engine), { cause: error });
  });
}

async function startOn(engine: Engine, app: AppSpec, attempt: Attempt): Promise<RunningApp> {
  const { config } = attempt.manifest;
  const refusal = cannotGoOffline(config, engine);
  if (refusal) throw new FailureError(refusal);
  // A container left by an earlier launch may still hold the app's port.
  await sweepLeftovers(engine, attempt);
  const image = await provideImage(engine, app, attempt);

  attempt.report({ detail: text('progress.starting-container') });
  const created = await createContainer(engine, image.Id, app, attempt);
  // As a container's first process, R ignores the usual SIGTERM.
  const { StopSignal } = image.Config as { StopSignal?: string };
  const stopSignal = (config.container.image && StopSignal) || 'SIGINT';
  const running = await runContainer(engine, created, stopSignal, attempt);
  return { ...running, grantPath: (path, access) => created.grants.grant(path, access) };
}

/** Whatever step failed, an engine that no longer answers is the real cause. */
async function explain(error: unknown, engine: Engine): Promise<Failure> {
  const [failed, log] = [toFailure(error), messageOf(error)];
  if (!(await isAnswering(engine))) return engineGone(engine, failed.log ?? log);
  if (refusalStatus(error) === undefined) return failed;
  return failure('container-refused', { engine: ENGINE_LABELS[engine.name], log });
}
