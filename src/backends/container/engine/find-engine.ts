import type { Failure } from '../../../shared/failure.js';
import { codeOf, FailureError, messageOf } from '../../../system/failure.js';
import type { TaskContext } from '../../../system/task-context.js';
import { engineCandidates, type EngineName, type Machine } from './candidates.js';
import { endpointOf } from './endpoint.js';
import { connect, type Engine } from './engine.js';
import { noPermission, notInstalled, notLocal, notRunning } from './failures.js';
import { findEngineProgram, thisMachine } from './host.js';
import { startPodmanService } from './podman-service.js';

interface Miss {
  address: string;
  cause: 'absent' | 'denied' | 'silent' | 'remote' | 'other-engine';
  detail: string;
}

/** The first engine that answers. Call its `release` when done with it. */
export async function findEngine(wanted: EngineName | null, context: TaskContext): Promise<Engine> {
  const machine = thisMachine(context.env);
  const misses: Miss[] = [];
  for (const address of engineCandidates(machine, wanted)) {
    const outcome = await tryAddress(address, wanted, context);
    if ('client' in outcome) return outcome;
    misses.push(outcome);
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
      misses.push({ address: 'podman system service', cause: 'silent', detail: messageOf(error) });
    }
  }
  throw new FailureError(explain(misses, wanted, machine));
}

async function tryAddress(
  address: string,
  wanted: EngineName | null,
  { env, signal }: TaskContext,
): Promise<Engine | Miss> {
  try {
    const endpoint = endpointOf(address, env);
    if (!endpoint) return { address, cause: 'remote', detail: 'not an address on this computer' };
    const engine = await connect(address, endpoint, signal);
    // Podman behind Docker's socket is a stand-in that the user set up. The reverse is not.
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

function explain(misses: Miss[], wanted: EngineName | null, machine: Machine): Failure {
  const log = misses.map(({ address, detail }) => `${address}: ${detail}`).join('\n');
  const engineWith = (cause: Miss['cause']) => {
    const miss = misses.find((each) => each.cause === cause);
    return miss && (wanted ?? (miss.address.includes('podman') ? 'podman' : 'docker'));
  };
  const denied = engineWith('denied');
  if (denied) return noPermission(denied, machine.platform, log);
  const names: EngineName[] = wanted ? [wanted] : ['docker', 'podman'];
  const silent = engineWith('silent');
  if (!silent && engineWith('remote')) return notLocal(log);
  const installed = silent ?? names.find((name) => findEngineProgram(name, machine));
  return installed ? notRunning(installed, machine.platform, log) : notInstalled(wanted, log);
}
