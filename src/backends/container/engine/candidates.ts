import path from 'node:path';
import { findProgram, homeFolder } from '../../../system/search-path.js';
import { dockerContextAddress } from './docker-config.js';

export type EngineName = 'docker' | 'podman';

/** What says where an engine may be on this computer. */
export interface EngineHost {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  home: string;
  uid: number | undefined;
  /** The address of the selected Docker context. */
  dockerContext?: string;
}

export function thisHost(env: NodeJS.ProcessEnv): EngineHost {
  const home = homeFolder(env);
  const dockerContext = dockerContextAddress(env, home);
  return { platform: process.platform, env, home, uid: process.getuid?.(), dockerContext };
}

export const findEngineProgram = (name: string, machine: EngineHost): string | undefined =>
  findProgram(name, programFolders(machine));

/** Addresses at which an engine may answer, in the order to try them. */
export function engineCandidates(machine: EngineHost, wanted: EngineName | null): string[] {
  const { env } = machine;
  const listed = env.SHINYDESK_ENGINE_HOSTS;
  const addresses = listed?.split(',') ?? [
    // DOCKER_HOST may well name a Podman, so it counts for both.
    env.DOCKER_HOST,
    ...(wanted === 'podman' ? [] : [machine.dockerContext, ...dockerSockets(machine)]),
    ...(wanted === 'docker' ? [] : [env.CONTAINER_HOST, ...podmanSockets(machine)]),
  ];
  return [...new Set(addresses.flatMap((address) => address?.trim() || []))];
}

/** Where the engines' commands may be. A program started from an icon has a short PATH. */
export function programFolders({ platform, env, home }: EngineHost): string[] {
  const onPath = (env.PATH ?? env.Path ?? '').split(platform === 'win32' ? ';' : ':');
  const usual: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: [
      '/usr/local/bin',
      '/opt/homebrew/bin',
      '/opt/podman/bin',
      '/Applications/Docker.app/Contents/Resources/bin',
      ...['.docker/bin', '.orbstack/bin', '.rd/bin'].map((name) => path.posix.join(home, name)),
    ],
    win32: ['Docker\\Docker\\resources\\bin', 'RedHat\\Podman'].map((name) =>
      path.win32.join(env.ProgramFiles ?? 'C:\\Program Files', name),
    ),
  };
  return [...onPath.filter((folder) => path.win32.isAbsolute(folder)), ...(usual[platform] ?? [])];
}

function dockerSockets(machine: EngineHost): string[] {
  if (machine.platform === 'win32') return ['docker_engine', 'dockerDesktopLinuxEngine'].map(pipe);
  const inHome = [
    '.docker/run/docker.sock',
    '.docker/desktop/docker.sock',
    '.colima/default/docker.sock',
    '.colima/docker.sock',
    '.config/colima/default/docker.sock',
    '.orbstack/run/docker.sock',
    '.rd/docker.sock',
  ];
  return [
    unix('/var/run/docker.sock'),
    ...inHome.map((name) => unix(machine.home, name)),
    ...(machine.platform === 'linux' ? [unix(runtimeFolder(machine), 'docker.sock')] : []),
  ];
}

function podmanSockets(machine: EngineHost): string[] {
  const { platform, env, home, uid } = machine;
  if (platform === 'win32') return [pipe('podman-machine-default')];
  if (platform === 'linux') {
    return [unix(uid === 0 ? '/run' : runtimeFolder(machine), 'podman/podman.sock')];
  }
  return [
    unix(env.TMPDIR ?? '/tmp', 'podman/podman-machine-default-api.sock'),
    unix(home, '.local/share/containers/podman/machine/podman.sock'),
  ];
}

const runtimeFolder = ({ env, uid }: EngineHost) => env.XDG_RUNTIME_DIR || `/run/user/${uid}`;
const unix = (...parts: string[]) => `unix://${path.posix.join(...parts)}`;
const pipe = (name: string) => `npipe:////./pipe/${name}`;
