import os from 'node:os';
import Docker from 'dockerode';
import { failure, type Failure } from '../../../shared/failure.js';
import { message } from '../../../shared/messages.js';
import type { EngineName } from './candidates.js';

export interface EngineTraits {
  name: EngineName;
  version: string;
  /** Such as `linux/arm64`. It comes from the engine, so it is right under emulation too. */
  platform: string;
  isRootless: boolean;
  /** It runs in a virtual machine, as Docker Desktop and Colima do. */
  isVirtual: boolean;
  hasSelinux: boolean;
  /** Docker's `userns-remap`: no id in a container is the same id on the host. */
  remapsUsers: boolean;
}

/** A Docker or Podman that answers. */
export interface Engine extends EngineTraits {
  address: string;
  client: Docker;
  /** Set when the API service was started for this use alone. */
  isOwnService: boolean;
  /** Ends such a service. May be called twice. */
  release(): Promise<void>;
}

/** What we read of the answer to `/info`. */
export interface EngineInfo {
  OSType?: string;
  Architecture: string;
  ServerVersion: string;
  KernelVersion: string;
  SecurityOptions?: string[] | null;
  /** Only Podman gives these two. An older one does not list `rootless` in `SecurityOptions`. */
  BuildahVersion?: string;
  Rootless?: boolean;
}

export const ENGINE_LABELS: Record<EngineName, string> = { docker: 'Docker', podman: 'Podman' };

// An engine that sleeps to save power wakes on the first request.
const ANSWER_MS = 20_000;
const REMOVE_MS = 15_000;
const ARCHITECTURES: Record<string, string> = { x86_64: 'amd64', aarch64: 'arm64' };

/** dockerode takes a signal for these calls, though its types do not say so. */
type Abortable = Record<
  'info' | 'ping',
  (options: { abortSignal: AbortSignal }) => Promise<unknown>
>;

export async function connect(
  address: string,
  endpoint: Docker.DockerOptions,
  signal: AbortSignal,
): Promise<Engine> {
  const client = new Docker(endpoint);
  const abortSignal = AbortSignal.any([signal, AbortSignal.timeout(ANSWER_MS)]);
  const info = (await (client as unknown as Abortable).info({ abortSignal })) as EngineInfo;
  if (!info.OSType) throw new Error('What answers is no container engine.');
  if (info.OSType !== 'linux') throw new Error('It runs Windows containers; switch it to Linux.');
  const traits = traitsOf(info, process.platform, os.release());
  return { ...traits, address, client, isOwnService: false, release: () => Promise.resolve() };
}

export function traitsOf(
  info: EngineInfo,
  platform: NodeJS.Platform,
  kernel: string,
): EngineTraits {
  const has = (option: string) =>
    info.SecurityOptions?.some((entry) => entry.split(',')[0] === `name=${option}`) ?? false;
  return {
    name: info.BuildahVersion ? 'podman' : 'docker',
    version: info.ServerVersion,
    platform: `linux/${ARCHITECTURES[info.Architecture] ?? info.Architecture}`,
    isRootless: info.Rootless ?? has('rootless'),
    isVirtual: platform !== 'linux' || info.KernelVersion !== kernel,
    hasSelinux: has('selinux'),
    remapsUsers: has('userns'),
  };
}

/** The status with which the engine refused a request. Undefined when it did not answer. */
export const refusalStatus = (error: unknown): number | undefined =>
  (error as { statusCode?: number } | undefined)?.statusCode;

/** For a `catch`: gives undefined for the engine's "not found", and rethrows anything else. */
export function unlessMissing(error: unknown): undefined {
  if (refusalStatus(error) !== 404) throw error;
}

export const isAnswering = ({ client }: Engine): Promise<boolean> =>
  (client as unknown as Abortable).ping({ abortSignal: AbortSignal.timeout(5000) }).then(
    () => true,
    () => false,
  );

export function engineGone({ name }: Engine, log: string): Failure {
  const engine = ENGINE_LABELS[name];
  return failure('engine-gone', {
    engine,
    advice: message('advice.check-engine', { engine }),
    log,
  });
}

/** Removes a container, running or not, with its unnamed volumes. */
export async function removeContainer({ client }: Engine, name: string): Promise<void> {
  const container = client.getContainer(name);
  const options = { force: true, v: true, abortSignal: AbortSignal.timeout(REMOVE_MS) };
  // Asked to force, Podman would first wait for the container to stop by itself.
  await container.kill({ abortSignal: options.abortSignal }).catch(() => {});
  await container.remove(options).catch(unlessMissing);
}
