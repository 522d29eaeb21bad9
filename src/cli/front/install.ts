import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { extract } from 'tar';
import { removeEntry } from '../../system/cache-contents.js';
import { cachedFolder } from '../../system/cache.js';
import { messageOf } from '../../system/failure.js';
import { npmCommand } from '../../system/npm.js';
import { OutputTail } from '../../system/output-tail.js';
import type { TaskContext } from '../../system/task-context.js';

const LOCK_FILE = 'package-lock.json';

// These beat the user's npm settings, whose registry and proxy still count.
const NPM_ARGS = [
  'ci',
  '--omit=dev',
  '--ignore-scripts',
  '--no-bin-links',
  '--no-audit',
  '--no-fund',
  '--no-update-notifier',
  '--loglevel=error',
  // A few packages ask for a newer Node than we do, for code that shinydesk never loads.
  '--engine-strict=false',
];

/** The folder of the command line, which the first call puts into the cache with its packages. */
export async function installCommandLine(
  carried: string,
  id: string,
  context: TaskContext,
): Promise<string> {
  const entry = {
    path: path.join(context.folders.cache, 'command-line', id),
    label: 'shinydesk',
    isWhole,
  };
  try {
    return await cachedFolder(entry, context, async (folder, locked, work) => {
      context.report({ detail: `Setting up shinydesk in ${entry.path}. This happens only once.` });
      await extract({
        file: path.join(carried, 'shinydesk.tgz'),
        cwd: folder,
        strip: 1,
        strict: true,
        preserveOwner: false,
      });
      fs.writeFileSync(
        path.join(folder, LOCK_FILE),
        fs.readFileSync(path.join(carried, LOCK_FILE)),
      );
      await installPackages(folder, work, locked);
    });
  } catch (error) {
    if (!isWhole(entry.path)) await removeEntry(entry.path).catch(() => {});
    if (error instanceof NpmError) throw error;
    const remedy = 'Free some space, or set SHINYDESK_CACHE to a folder that you may write to.';
    throw new Error(`shinydesk could not be set up (${messageOf(error)}). ${remedy}`, {
      cause: error,
    });
  }
}

class NpmError extends Error {}

/** npm holds each package against its checksum in the lock file. */
async function installPackages(folder: string, work: string, { env, signal }: TaskContext) {
  signal.throwIfAborted();
  const [command, ...args] = npmCommand(env);
  const npm = spawn(command, [...args, ...NPM_ARGS], {
    cwd: folder,
    env: {
      // An author who has no Node has no use for npm's cache afterwards.
      npm_config_cache: path.join(work, 'npm'),
      // A company's proxy signs with a certificate that only the system knows.
      NODE_USE_SYSTEM_CA: '1',
      ...env,
    },
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });
  const output = new OutputTail(2000);
  for (const stream of [npm.stdout, npm.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => output.push(text));
  }
  const kill = () => npm.kill('SIGKILL');
  signal.addEventListener('abort', kill);
  const [code] = await once(npm, 'close').catch((error) => [output.push(messageOf(error))]);
  signal.removeEventListener('abort', kill);
  signal.throwIfAborted();
  // When the network fails, npm sometimes gives up with code 0.
  if (code === 0 && isWhole(folder)) return;
  throw new NpmError(
    'The packages that shinydesk needs could not be fetched from the npm registry. Check the ' +
      'connection. Behind a proxy, set HTTPS_PROXY; for a mirror, set NPM_CONFIG_REGISTRY.\n\n' +
      output.toString().trim(),
  );
}

/** Also notices a folder from which a disk cleaner has taken packages. */
function isWhole(folder: string): boolean {
  try {
    const { packages } = JSON.parse(fs.readFileSync(path.join(folder, LOCK_FILE), 'utf8')) as {
      packages: Record<string, { dev?: true; optional?: true; devOptional?: true; peer?: true }>;
    };
    return Object.entries(packages).every(
      ([place, { dev, optional, devOptional, peer }]) =>
        (dev ?? optional ?? devOptional ?? peer) ||
        fs.existsSync(path.join(folder, place, 'package.json')),
    );
  } catch {
    return false;
  }
}
