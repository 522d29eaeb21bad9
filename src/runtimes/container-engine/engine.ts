import Docker from 'dockerode';
import type { EngineName } from './candidates.js';

/** A Docker or Podman that answers. */
export interface Engine {
  name: EngineName;
  version: string;
  address: string;
  /** Such as `linux/arm64`. It is the engine's word, which holds under emulation too. */
  platform: string;
  client: Docker;
  /** Set when the API service was started for this use alone. */
  isOwnService: boolean;
  /** Ends such a service. May be called twice. */
  release(): Promise<void>;
}

export const ENGINE_LABELS: Record<EngineName, string> = { docker: 'Docker', podman: 'Podman' };

// An engine that sleeps to save power wakes on the first request.
const ANSWER_MS = 20_000;

export async function connect(
  address: string,
  endpoint: Docker.DockerOptions,
  signal: AbortSignal,
): Promise<Engine> {
  const client = new Docker(endpoint);
  const abortSignal = AbortSignal.any([signal, AbortSignal.timeout(ANSWER_MS)]);
  const version = client.version.bind(client) as (options: object) => Promise<Docker.DockerVersion>;
  const about = await version({ abortSignal });
  if (typeof about.ApiVersion !== 'string') throw new Error('What answers is no container engine.');
  if (about.Os !== 'linux') throw new Error(`It runs ${about.Os} containers; switch it to Linux.`);
  const isPodman = about.Components?.some(({ Name }) => Name.startsWith('Podman'));
  return {
    name: isPodman ? 'podman' : 'docker',
    version: about.Version,
    address,
    platform: `linux/${about.Arch}`,
    client,
    isOwnService: false,
    release: () => Promise.resolve(),
  };
}

/** The status with which the engine refused a request. Undefined when it did not answer. */
export const statusOf = (error: unknown): number | undefined =>
  (error as { statusCode?: number } | undefined)?.statusCode;

/** For a `catch`: what the engine does not have is undefined. */
export function unlessMissing(error: unknown): undefined {
  if (statusOf(error) !== 404) throw error;
}

export const isAnswering = ({ client }: Engine): Promise<boolean> =>
  (client.ping as (options: object) => Promise<unknown>)
    .call(client, { abortSignal: AbortSignal.timeout(5000) })
    .then(
      () => true,
      () => false,
    );
