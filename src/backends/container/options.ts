import path from 'node:path';
import type { ContainerCreateOptions, HostConfig } from 'dockerode';
import type { AppSpec } from '../../config/manifest.js';
import type { Config } from '../../config/schema.js';
import type { Mount } from '../confined/grants.js';
import { launchEnv } from '../launch-protocol.js';
import { LOOPBACK } from '../port.js';
import type { EngineTraits } from './engine/engine.js';
import { INSIDE, mountOptions } from './mounts.js';
import type { Identity } from './run-as.js';

export interface ContainerPlan {
  app: AppSpec;
  config: Config;
  engine: EngineTraits;
  image: string;
  labels: Record<string, string>;
  mounts: Mount[];
  /** The port on this computer. */
  port: number;
  secret: string;
  /** Absent for an author's own image, which keeps its user and capabilities. */
  identity: Identity | undefined;
  /** Where the user's home folder would be, so that `~` leads to the folders mounted from it. */
  home: string;
  /** How the launch script finds the channel to the shell. */
  callsEnv?: Record<string, string>;
}

// Shiny's usual port, so that an image that ignores PORT is likely to listen there too.
const PORT_INSIDE = 3838;

export const SOCKET_NAME = 'app.sock';

/** The request that creates an app's container. */
export function containerOptions(plan: ContainerPlan): ContainerCreateOptions {
  const { config, identity, secret } = plan;
  const isOffline = !config.permissions.network;
  const socket = isOffline ? path.posix.join(INSIDE.sockets, SOCKET_NAME) : undefined;
  const settings = { host: '0.0.0.0', port: PORT_INSIDE, secret, dataDir: INSIDE.data, socket };
  const desktop = { ...config.desktop, env: { ...config.desktop.env, ...config.container.env } };
  const env = {
    ...(identity && { HOME: plan.home, USER: 'shiny', LOGNAME: 'shiny' }),
    ...launchEnv(plan.app, { ...config, desktop }, settings),
    ...plan.callsEnv,
    PORT: String(PORT_INSIDE),
    HOST: '0.0.0.0',
  };
  const exposed = `${PORT_INSIDE}/tcp`;
  const network: HostConfig = isOffline
    ? { NetworkMode: 'none' }
    : { PortBindings: { [exposed]: [{ HostIp: LOOPBACK, HostPort: String(plan.port) }] } };

  return {
    Image: plan.image,
    Labels: plan.labels,
    Env: Object.entries(env).map(([name, value]) => `${name}=${value}`),
    WorkingDir: INSIDE.app,
    StopTimeout: 1,
    ...(identity && { User: `${identity.uid}:${identity.gid}` }),
    ...(!isOffline && { ExposedPorts: { [exposed]: {} } }),
    HostConfig: {
      ...network,
      ...mountOptions(plan.mounts),
      // The other way to mount under SELinux is to relabel the user's own folders.
      SecurityOpt: ['no-new-privileges', ...(plan.engine.hasSelinux ? ['label=disable'] : [])],
      // Output goes to the app's log, with the secret blanked out, and to no log of the engine's.
      LogConfig: { Type: 'none', Config: {} },
      ...(identity && confinement(identity, plan)),
    },
  };
}

function confinement(identity: Identity, { home, mounts }: ContainerPlan): HostConfig {
  const isHomeMounted = mounts.some(({ container }) => `${home}/`.startsWith(`${container}/`));
  return {
    CapDrop: ['ALL'],
    UsernsMode: identity.usernsMode,
    ...(!isHomeMounted && { Tmpfs: { [home]: 'exec,mode=1777' } }),
  };
}
