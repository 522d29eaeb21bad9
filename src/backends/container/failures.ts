import type { Config } from '../../config/schema.js';
import type { Failure } from '../../shared/failure.js';
import { messageOf, toFailure } from '../../system/failure.js';
import {
  ENGINE_LABELS,
  isAnswering,
  statusOf,
  type Engine,
  type EngineTraits,
} from './engine/engine.js';
import { engineGone } from './engine/failures.js';

/** Why `permissions.network: false` cannot be enforced here, if it cannot. */
export function cannotGoOffline(config: Config, engine: EngineTraits): Failure | undefined {
  if (config.permissions.network) return undefined;
  const refusal = (log: string, advice: string) => ({
    kind: 'network-not-enforceable',
    title: 'This app must run without a network, and that cannot be made sure of here.',
    advice,
    log: `With permissions.network: false, the window reaches the app through a Unix socket. ${log}`,
  });
  if (config.container.image) {
    return refusal(
      'The image named by container.image listens on a port instead.',
      "The app's author can name the image as container.base_image, or allow the network.",
    );
  }
  if (!engine.isVirtual) return undefined;
  return refusal(
    `This ${ENGINE_LABELS[engine.name]} runs in a virtual machine, which a socket cannot leave.`,
    'Use Docker Engine or Podman directly on Linux, or ask the author to allow the network.',
  );
}

/** Whatever step failed, an engine that no longer answers is the real cause. */
export async function explainError(error: unknown, engine: Engine): Promise<Failure> {
  const failure = toFailure(error);
  if (!(await isAnswering(engine))) return engineGone(engine.name, failure.log ?? messageOf(error));
  if (statusOf(error) === undefined) return failure;
  return {
    kind: 'container-refused',
    title: `${ENGINE_LABELS[engine.name]} could not start the app's container.`,
    advice: "Try again. If it keeps happening, send the details to the app's author.",
    log: messageOf(error),
  };
}
