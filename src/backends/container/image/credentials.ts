import path from 'node:path';
import { runCommand } from '../../../system/run-command.js';
import { isRecord } from '../../../system/store.js';
import type { TaskContext } from '../../../system/task-context.js';
import {
  findEngineProgram,
  thisHost,
  type EngineName,
  type EngineHost,
} from '../engine/candidates.js';
import { dockerConfigFolder, readSettings } from '../engine/docker-config.js';
import { DOCKER_HUB, type ImageReference } from './reference.js';

export type Credentials = { serveraddress: string } & (
  { username: string; password: string } | { identitytoken: string }
);

const DOCKER_HUB_KEY = 'https://index.docker.io/v1/';
// A helper may first ask the user to unlock a keychain.
const HELPER_MS = 60_000;

/** What `docker login` or `podman login` has stored for an image's registry. */
export async function findCredentials(
  image: ImageReference,
  engine: EngineName,
  context: TaskContext,
): Promise<Credentials | undefined> {
  const serveraddress = image.registry === DOCKER_HUB ? DOCKER_HUB_KEY : image.registry;
  for (const settings of loginFiles(engine, thisHost(context.env)).map(readSettings)) {
    const helper = entryFor(settings.credHelpers, image) ?? settings.credsStore;
    const found =
      (typeof helper === 'string' && (await askHelper(helper, serveraddress, context))) ||
      decode(entryFor(settings.auths, image));
    if (found) return { ...found, serveraddress };
  }
  return undefined;
}

function loginFiles(engine: EngineName, { env, home }: EngineHost): string[] {
  const docker = [path.join(dockerConfigFolder(env, home), 'config.json')];
  const podman = [
    env.REGISTRY_AUTH_FILE,
    ...[env.XDG_RUNTIME_DIR, env.XDG_CONFIG_HOME || path.join(home, '.config')].map(
      (folder) => folder && path.join(folder, 'containers', 'auth.json'),
    ),
  ].flatMap((file) => file || []);
  return engine === 'podman' ? [...podman, ...docker] : [...docker, ...podman];
}

/** Keys are hosts, addresses, or a host with the start of a path. The longest that fits counts. */
function entryFor(table: unknown, { registry, repository }: ImageReference): unknown {
  if (!isRecord(table)) return undefined;
  const name = repository.startsWith(`${registry}/`) ? repository : `${registry}/${repository}`;
  const scopeOf = (key: string) =>
    key
      .replace(/^https?:\/\/([^/]*).*/, '$1')
      .replace(/^(?:index|registry-1)\.docker\.io$/, DOCKER_HUB);
  const [key] = Object.keys(table)
    .filter((each) => `${name}/`.startsWith(`${scopeOf(each)}/`))
    .sort((a, b) => scopeOf(b).length - scopeOf(a).length);
  return key === undefined ? undefined : table[key];
}

function decode(entry: unknown) {
  if (!isRecord(entry)) return undefined;
  const { auth, identitytoken } = entry;
  if (identitytoken && typeof identitytoken === 'string') return { identitytoken };
  const pair = typeof auth === 'string' ? Buffer.from(auth, 'base64').toString() : '';
  const [, username, password = ''] = /^([^:]+):(.*)$/s.exec(pair) ?? [];
  return username ? { username, password } : undefined;
}

async function askHelper(helper: string, server: string, context: TaskContext) {
  const program = findEngineProgram(`docker-credential-${helper}`, thisHost(context.env));
  if (!program) {
    context.log.warn(`The registry login needs docker-credential-${helper}, which is missing.`);
    return undefined;
  }
  const { env, signal, folders } = context;
  const options = { resources: folders.resources, env, signal, timeoutMs: HELPER_MS };
  const { stdout } = await runCommand(program, ['get'], { ...options, input: server });
  try {
    const { Username, Secret } = JSON.parse(stdout) as { Username: string; Secret: string };
    if (!Secret) return undefined;
    return Username === '<token>'
      ? { identitytoken: Secret }
      : { username: Username, password: Secret };
  } catch {
    // A helper that knows nothing of the registry fails, and a public image needs no login.
    return undefined;
  }
}
