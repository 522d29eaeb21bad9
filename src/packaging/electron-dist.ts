import fs from 'node:fs';
import path from 'node:path';
import type { Manifest } from '../config/manifest.js';
import { messageOf } from '../system/failure.js';
import { processorOf } from '../system/native/native-file.js';
import type { TaskContext } from '../system/task-context.js';
import { describeMachine, NODE_PLATFORMS, type Machine, type Platform } from './build.js';
import { downloadElectron, downloadError, PINNED_VERSION as PINNED } from './electron-download.js';

export interface ShippedElectron {
  version: string;
  /** An unpacked Electron. Without one, the official build is downloaded. */
  dist?: string;
}

const OLDEST_MAJOR = 33;
const SUPPORTED_MAJORS = 3;
const LATEST_RELEASE = 'https://github.com/electron/electron/releases/latest';

const EXECUTABLES: Record<Platform, string> = {
  linux: 'electron',
  win: 'electron.exe',
  mac: 'Electron.app/Contents/Frameworks/Electron Framework.framework/Electron Framework',
};

/** The Electron to ship on these machines: a given one, else the config's version, else our pin. */
export async function chooseElectron(
  { config }: Manifest,
  machines: Machine[],
  given: string | undefined,
  context: TaskContext,
): Promise<ShippedElectron> {
  const wanted = config.dependencies.electron.version;
  const dist = given || context.env.SHINYDESK_ELECTRON_DIST;
  const electron = dist
    ? await inspectDist(path.resolve(dist), machines)
    : { version: wanted === 'latest' ? await latestVersion(context) : exact(wanted ?? PINNED) };
  const { version } = electron;
  if (majorOf(version) < OLDEST_MAJOR) {
    throw new Error(
      `Electron ${version} is too old: the app needs ${OLDEST_MAJOR} or later. Remove dependencies.electron.version and --electron-dist to ship ${PINNED}.`,
    );
  }
  if (dist && wanted && wanted !== version) {
    context.log.warn(`dependencies.electron.version is not used: ${dist} holds ${version}.`);
  }
  if (majorOf(version) <= majorOf(PINNED) - SUPPORTED_MAJORS) {
    context.log.warn(
      `Electron ${version} is out of support and gets no security fixes. Give users an app built on a current one, such as ${PINNED}.`,
    );
  }
  return electron;
}

/** The unpacked Electron for one machine: the given one, else the official one from the cache. */
export async function electronToPack(
  { version, dist }: ShippedElectron,
  { platform, arch }: Machine,
  context: TaskContext,
): Promise<string> {
  try {
    return (
      dist ??
      (await downloadElectron({ version, platform: NODE_PLATFORMS[platform], arch }, context))
    );
  } catch (error) {
    context.signal.throwIfAborted();
    throw downloadError(error, '--electron-dist');
  }
}

const majorOf = (version: string) => Number.parseInt(version, 10);

function exact(version: string): string {
  if (/^\d+\.\d+\.\d+[\w.+-]*$/.test(version)) return version;
  throw new Error(
    `dependencies.electron.version is ${version}. Give all three numbers, such as ${PINNED}, or "latest".`,
  );
}

async function latestVersion(context: TaskContext): Promise<string> {
  try {
    const response = await context.fetch(LATEST_RELEASE, {
      headers: { accept: 'application/json' },
      signal: AbortSignal.any([context.signal, AbortSignal.timeout(30_000)]),
    });
    const { tag_name: tag } = (await response.json()) as { tag_name: string };
    return exact(tag.replace(/^v/, ''));
  } catch (error) {
    context.signal.throwIfAborted();
    const message = `The latest Electron could not be looked up (${messageOf(error)}). Check the connection, or set dependencies.electron.version to a version such as ${PINNED}.`;
    throw new Error(message, { cause: error });
  }
}

async function inspectDist(dist: string, machines: Machine[]): Promise<ShippedElectron> {
  let executable = '';
  for (const machine of machines) {
    executable = path.join(dist, EXECUTABLES[machine.platform]);
    if (fs.existsSync(executable) && (processorOf(executable) ?? machine.arch) === machine.arch)
      continue;
    throw new Error(
      `${dist} is not an unpacked Electron for ${describeMachine(machine)}. Give one that is, or leave out --electron-dist and SHINYDESK_ELECTRON_DIST to have it downloaded.`,
    );
  }
  const file = path.join(dist, 'version');
  const stated = fs.existsSync(file) && /\d+\.\d+\.\d+\S*/.exec(fs.readFileSync(file, 'utf8'))?.[0];
  const version = stated || (await versionInside(executable));
  if (version) return { version, dist };
  throw new Error(`The version of ${dist} is unknown. Put it in a file there named "version".`);
}

/** Finds the version in the user agent's text, which is compiled into the executable. */
async function versionInside(executable: string): Promise<string | undefined> {
  let carried = '';
  for await (const chunk of fs.createReadStream(executable, { highWaterMark: 1 << 20 })) {
    const text = carried + (chunk as Buffer).toString('latin1');
    const found = /Electron\/(\d+\.\d+\.\d+[\w.-]*)[^\w.-]/.exec(text)?.[1];
    if (found) return found;
    carried = text.slice(-64);
  }
  return undefined;
}
