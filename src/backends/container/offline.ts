import type { Config } from '../../config/schema.js';
import { failure, type Failure } from '../../shared/failure.js';
import { ENGINE_LABELS, type EngineTraits } from './engine/engine.js';

const HOW = 'With permissions.network: false, the window reaches the app through a Unix socket.';

/** Why `permissions.network: false` cannot be enforced here, if it cannot. */
export function cannotGoOffline(config: Config, engine: EngineTraits): Failure | undefined {
  if (config.permissions.network) return undefined;
  if (config.container.image) {
    const log = `${HOW} The image named by container.image listens on a port instead.`;
    return failure('network-not-enforceable', { advice: 'advice.use-base-image', log });
  }
  if (!engine.isVirtual) return undefined;
  const log = `${HOW} This ${ENGINE_LABELS[engine.name]} runs in a virtual machine, which a socket cannot leave.`;
  return failure('network-not-enforceable', { advice: 'advice.use-linux-engine', log });
}
