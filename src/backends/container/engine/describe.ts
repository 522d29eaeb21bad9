import type { Failure } from '../../../shared/failure.js';
import { toFailure } from '../../../system/failure.js';
import type { TaskContext } from '../../../system/task-context.js';
import type { EngineName } from './candidates.js';
import { ENGINE_LABELS } from './engine.js';
import { findEngine } from './find-engine.js';

export type EngineReport =
  { ok: true; name: string; version: string; address: string } | { ok: false; failure: Failure };

/** The engine that a container app would use on this machine, or why there is none. */
export async function describeEngine(
  context: TaskContext,
  wanted: EngineName | null = null,
): Promise<EngineReport> {
  try {
    const engine = await findEngine(wanted, context);
    await engine.release();
    const address = engine.isOwnService ? 'a service that starts with the app' : engine.address;
    return { ok: true, name: ENGINE_LABELS[engine.name], version: engine.version, address };
  } catch (error) {
    context.signal.throwIfAborted();
    return { ok: false, failure: toFailure(error) };
  }
}
