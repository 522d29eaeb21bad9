import { failure, type Failure } from '../../../shared/failure.js';
import { message } from '../../../shared/messages.js';
import { codeOf, FailureError, messageOf } from '../../../system/failure.js';
import type { TaskContext } from '../../../system/task-context.js';
import {
  engineCandidates,
  findEngineProgram,
  thisHost,
  type EngineName,
  type EngineHost,
} from './candidates.js';
import { endpointOf } from './endpoint.js';
import { connect, ENGINE_LABELS, type Engine } from './engine.js';
import { startPodmanService } from './podman-service.js';

/** An address that was tried, and why no engine can be used there. */
interface Unusable {
  address: string;
  cause: 'absent' | 'denied' | 'silent' | 'remote' | 'other-engine';
  detail: string;
}

/** The first engine that answers. Call its `release` when done with it. */
export async function findEngine(wanted: EngineName | null, context: TaskContext): Promise<Engine> {
  const machine = thisHost(context.env);
  const tried: Unusable[] = [];
  for (const address of engineCandidates(machine, wanted)) {
    const outcome = await tryAddress(address, wanted, context);
    if ('client' in outcome) return outcome;
    tried.push(outcome);
    const level = address === context.env.DOCKER_HOST ? 'warn' : 'debug';
    context.log[level](`No engine at ${address}: ${outcome.detail}`);
  }

  // Elsewhere Podman lives in a virtual machine, which brings its own socket.
  const podman =
    wanted !== 'docker' && machine.platform === 'linux' && findEngineProgram('podman', machine);
  if (podman) {
    try {
      return await startPodmanService(podman, context);
    } catch (error) {
      context.signal.throwIfAborted();
      tried.push({ address: 'podman system service', cause: 'silent', detail: messageOf(error) });
    }
  }
  throw new FailureError(explain(tried, wanted, machine));
}

async function tryAddress(
  address: string,
  wanted: EngineName | null,
  { env, signal }: TaskContext,
): Promise<Engine | Unusable> {
  try {
    const endpoint = endpointOf(address, env);
    if (!endpoint) return { address, cause: 'remote', detail: 'not an address on this computer' };
    const engine = await connect(address, endpoint, signal);
    // Podman may serve an app that asks for Docker, since the user set it up so. Not the reverse.
    if (wanted !== 'podman' || engine.name === 'podman') return engine;
    return { address, cause: 'other-engine', detail: 'Docker answers, and the app needs Podman' };
  } catch (error) {
    signal.throwIfAborted();
    const code = codeOf(error);
    if (code === 'ENOENT') return { address, cause: 'absent', detail: 'nothing there' };
    const cause = code === 'EACCES' || code === 'EPERM' ? 'denied' : 'silent';
    return { address, cause, detail: messageOf(error) };
  }
}

function explain(tried: Unusable[], wanted: EngineName | null, machine: EngineHost): Failure {
  const log = tried.map(({ address, detail }) => `${address}: ${detail}`).join('\n');
  const engineWith = (cause: Unusable['cause']) => {
    const found = tried.find((each) => each.cause === cause);
    return found && (wanted ?? (found.address.includes('podman') ? 'podman' : 'docker'));
  };
  const denied = engineWith('denied');
  if (denied) return noPermission(denied, machine.platform, log);
  const silent = engineWith('silent');
  if (!silent && engineWith('remote')) {
    return failure('engine-remote', { advice: 'advice.use-local-engine', log });
  }
  const names: EngineName[] = wanted ? [wanted] : ['docker', 'podman'];
  const installed = silent ?? names.find((name) => findEngineProgram(name, machine));
  if (installed) {
    const advice =
      `advice.start-${installed}${machine.platform === 'linux' ? '-on-linux' : ''}` as const;
    return failure('engine-not-running', { engine: ENGINE_LABELS[installed], advice, log });
  }
  if (!wanted) return failure('engine-missing', { advice: 'advice.install-any-engine', log });
  const advice = `advice.install-${wanted}` as const;
  return failure('named-engine-missing', { engine: ENGINE_LABELS[wanted], advice, log });
}

function noPermission(name: EngineName, platform: NodeJS.Platform, log: string): Failure {
  const advice =
    name === 'docker' && platform !== 'darwin'
      ? message('advice.join-group', { group: platform === 'win32' ? 'docker-users' : 'docker' })
      : 'advice.ask-for-socket';
  return failure('engine-no-permission', { engine: ENGINE_LABELS[name], advice, log });
}
