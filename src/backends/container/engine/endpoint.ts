import fs from 'node:fs';
import path from 'node:path';
import type { DockerOptions } from 'dockerode';
import { isLoopback } from '../../../system/loopback.js';

/**
 * How to reach an address in DOCKER_HOST's spelling. Undefined for an engine on another computer,
 * which could neither mount the app's folder nor publish a port here.
 */
export function endpointOf(address: string, env: NodeJS.ProcessEnv): DockerOptions | undefined {
  // dockerode fills in whatever is left out from this process's own DOCKER_HOST.
  const plain = { host: undefined, protocol: 'http' as const, key: undefined };
  const socketPath = /^(?:unix|npipe):\/\/(.+)$/.exec(address)?.[1];
  if (socketPath) return { ...plain, socketPath };

  const text = address.includes('://') ? address : `tcp://${address}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'tcp:' || !isLoopback(url)) return undefined;
  const host = url.hostname.replaceAll(/[[\]]/g, '');
  const folder = env.DOCKER_TLS_VERIFY && env.DOCKER_CERT_PATH;
  if (!folder) return { ...plain, host, port: url.port || 2375 };
  const [ca, cert, key] = ['ca', 'cert', 'key'].map((name) =>
    fs.readFileSync(path.join(folder, `${name}.pem`)),
  );
  return { host, port: url.port || 2376, protocol: 'https', ca, cert, key };
}
