import fs from 'node:fs';
import path from 'node:path';
import type { HostConfig } from 'dockerode';
import { failure } from '../../shared/failure.js';
import { FailureError, messageOf } from '../../system/failure.js';
import { resolveTyped } from '../../system/files.js';
import { expandTilde } from '../../system/folders.js';
import { homeFolder } from '../../system/search-path.js';
import type { StartContext } from '../backend.js';
import { GivenFolders } from '../confined/given-folders.js';
import type { Mount } from '../confined/grants.js';
import { resolveFolders } from '../confined/permitted-folders.js';
import { handOver, type Identity } from './run-as.js';

/** Our own folders, as the app sees them. */
export const INSIDE = { app: '/app', data: '/shinydesk/data', sockets: '/shinydesk/run' };

// Mounted at their own path, these folders would hide those of the image.
const SYSTEM_FOLDER =
  /^\/(?:(?:opt|run|var)?$|(?:app|bin|dev|etc|lib\w*|opt\/shinydesk|proc|sbin|shinydesk|sys|usr)(?:\/|$))/;

/** `permissions.filesystem`, then `container.volumes`. */
export function authorsMounts(context: StartContext, identity: Identity | undefined): Mount[] {
  const { config } = context.manifest;
  const given = new GivenFolders(context.folders.userData);
  const permitted = resolveFolders(config.permissions, context.env, given).map(
    ({ path: host, readOnly }) => ({
      host,
      container: placeInContainer(host, process.platform),
      readOnly,
    }),
  );
  const volumes = config.container.volumes.map((volume) =>
    resolveVolume(volume, context, identity, given),
  );
  return [...permitted, ...volumes];
}

/** Where one of the user's folders appears: at its own path, if that hides nothing. */
export function placeInContainer(host: string, platform: NodeJS.Platform): string {
  if (platform === 'win32') {
    const drive = host.replace(/^([a-z]):/i, (_, letter: string) => letter.toLowerCase());
    return path.posix.join('/mnt', drive.replaceAll('\\', '/'));
  }
  return SYSTEM_FOLDER.test(host) ? path.posix.resolve(`/run/host${host}`) : host;
}

/** Of two mounts for one place, the later counts. */
export const withoutHidden = (mounts: Mount[]): Mount[] => [
  ...new Map(mounts.map((mount) => [path.posix.resolve(mount.container), mount])).values(),
];

/** Docker splits a bind at each colon, and Podman a mount at each comma. */
export function mountOptions(mounts: Mount[]): Pick<HostConfig, 'Binds' | 'Mounts'> {
  const hasColon = ({ host, container }: Mount) =>
    (host.replace(/^[a-z]:/i, '') + container).includes(':');
  return {
    Binds: mounts
      .filter((mount) => !hasColon(mount))
      .map(({ host, container, readOnly }) => `${host}:${container}:${readOnly ? 'ro' : 'rw'}`),
    Mounts: mounts.filter(hasColon).map(({ host, container, readOnly }) => ({
      Type: 'bind',
      Source: host,
      Target: container,
      ReadOnly: readOnly,
    })),
  };
}

function resolveVolume(
  volume: Mount,
  context: StartContext,
  identity: Identity | undefined,
  given: GivenFolders,
): Mount {
  const typed = expandTilde(volume.host, homeFolder(context.env));
  const host = resolveTyped(context.manifest.root, typed);
  // A volume often lies in the app's folder, where the app can put a link in its place.
  given.resolve(host);
  if (fs.existsSync(host)) return { ...volume, host };
  // As with `docker run -v`, a bare name that is no folder is a volume of the engine's.
  if (/^[a-z\d][\w.-]+$/i.test(typed)) return volume;
  try {
    if (volume.readOnly) throw new Error(`container.volumes: ${volume.host} is to be read only.`);
    // Left to Docker, the new folder would belong to root.
    fs.mkdirSync(host, { recursive: true });
    handOver(host, identity);
    return { ...volume, host };
  } catch (error) {
    const [advice, log] = ['advice.create-volume', messageOf(error)] as const;
    throw new FailureError(failure('volume-missing', { folder: host, advice, log }));
  }
}
