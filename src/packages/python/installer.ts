import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { directLoopback } from '../../interpreters/environment.js';
import { text } from '../../shared/messages.js';
import { claimCacheEntry } from '../../system/cache.js';
import { FailureError } from '../../system/failure.js';
import { runCommand, type RunResult, taskOptions } from '../../system/run-command.js';
import { findProgram, pathFolders } from '../../system/search-path.js';
import type { TaskContext } from '../../system/task-context.js';
import { diagnose, installFailed, withoutPasswords, APP_PACKAGES } from '../failures.js';
import { withProxy } from '../proxy.js';
import { withDefaultIndex } from './default-index.js';
import { culpritOf, nameOf, progressOf } from './output.js';
import { PINNED_UV } from './pinned-uv.js';
import { indexesOf, isOn, listOf, pipSettings, type PipSettings } from './pip-settings.js';
import { obtainWheelProgram } from './wheel-program.js';

export interface PythonInstall {
  /** The Python of a private environment, or with `target` any Python. */
  python: string;
  target?: string;
  env: NodeJS.ProcessEnv;
  settings: PipSettings;
  requirements: string[];
  /** Fills `target` with ready-built wheels for another machine's Python. Only uv can. */
  foreign?: {
    platform: string;
    version: string;
    overrides?: string;
    /** Packages that have no wheel, and may be pure Python. */
    toBuild?: string[];
    dryRun?: boolean;
  };
}

/** Installs with uv, or with pip where there is no uv. Only a `target` gets no bytecode. */
export async function runPythonInstaller(
  install: PythonInstall,
  context: TaskContext,
): Promise<void> {
  const { python, requirements, target, foreign } = install;
  const settings = await withDefaultIndex(install.settings, context, python);
  const env = await withProxy(install.env, settings['index-url'], context);
  const run = (command: string, args: string[], childEnv = env) =>
    runCommand(command, args, {
      ...taskOptions(context),
      privateTemp: true,
      env: childEnv,
      onOutput(chunk) {
        context.log.output(withoutPasswords(chunk));
        const detail = progressOf(chunk);
        if (detail) context.report({ detail });
      },
    });
  // After `--`, no requirement can pass for an option.
  const what = [...(target ? ['--target', target] : []), '--', ...requirements];

  // Nothing can stand in for uv there, and an app's own index seldom has it.
  const machines = async () => withDefaultIndex(pipSettings(context.env), context, python);
  const uv =
    (await findUv(settings, context)) ?? (foreign && (await findUv(await machines(), context)));
  context.report({ detail: text('progress.installing-packages') });
  let result: RunResult | undefined;
  if (uv) {
    const cache = path.join(context.folders.cache, 'tools', 'uv-cache');
    claimCacheEntry(cache);
    const flags = ['--python', python, '--no-config', ...uvFlags(settings)];
    if (foreign) flags.push(...foreignFlags(foreign, requirements));
    if (!target) flags.push('--compile-bytecode');
    // uv would otherwise reuse its build of a folder whose sources have changed.
    for (const local of requirements.filter((one) => one.includes('@ file:'))) {
      flags.push('--refresh-package', nameOf(local));
    }
    // What ships must not be linked to this machine's cache.
    if (target) flags.push('--link-mode', 'copy');
    const uvEnvironment = { UV_CACHE_DIR: cache, ...uvEnv(env, settings) };
    result = await run(uv, ['pip', 'install', ...flags, ...what], uvEnvironment);
  }
  if (!result || uvCannotRun(result)) {
    if (foreign) {
      throw installFailed('python', APP_PACKAGES, { kind: 'no-installer' }, result?.output ?? '');
    }
    const pipEnvironment = pipEnv(env, settings);
    const pip = (...args: string[]) => run(python, ['-m', 'pip', ...args], pipEnvironment);
    // ensurepip writes into the Python that runs it, which must be a private one.
    if ((await pip('--version')).code !== 0) {
      const added = target ? undefined : await run(python, ['-m', 'ensurepip']);
      if (added?.code !== 0) {
        throw installFailed('python', APP_PACKAGES, { kind: 'no-installer' }, added?.output ?? '');
      }
    }
    const flags = ['--no-input', '--progress-bar', 'off'];
    if (target) flags.push('--upgrade', '--no-compile');
    result = await pip('install', ...flags, ...what);
  }
  if (result.code === 0) return;
  const cause = diagnose(result.output);
  throw installFailed('python', culpritOf(result.output, requirements), cause, result.output);
}

/** Whether uv is too old for our flags, or too new for this computer. */
const uvCannotRun = ({ error, signal, output }: RunResult) =>
  !!error || signal === 'SIGILL' || /unexpected argument|GLIBC_/.test(output);

async function findUv(settings: PipSettings, context: TaskContext): Promise<string | undefined> {
  const own = findProgram('uv', pathFolders(context.env));
  // A version manager's shim is there whether or not it leads to a uv.
  if (own && !own.includes(`${path.sep}shims${path.sep}`)) return own;
  const { platform, arch } = process;
  try {
    const wanted = { project: 'uv', program: 'uv', platform, arch, indexes: indexesOf(settings) };
    return await obtainWheelProgram({ ...wanted, pin: PINNED_UV }, context);
  } catch (error) {
    if (!(error instanceof FailureError) || error.failure.kind === 'download-checksum') throw error;
    context.log.info(`uv is not available, so pip installs. ${error.failure.log ?? ''}`);
    return undefined;
  }
}

function uvFlags(settings: PipSettings): string[] {
  const binaries = listOf(settings['only-binary']).flatMap((name) => ['--only-binary', name]);
  return [...(isOn(settings['no-index']) ? ['--no-index'] : []), ...binaries];
}

function foreignFlags(foreign: NonNullable<PythonInstall['foreign']>, requirements: string[]) {
  // A folder or a repository has to be built. uv refuses the result unless it fits the target.
  const sources = requirements.filter((one) => one.includes('@') && !/\.whl\b/.test(one));
  return [
    `--python-platform=${foreign.platform}`,
    `--python-version=${foreign.version}`,
    '--only-binary=:all:',
    ...[...sources, ...(foreign.toBuild ?? [])].map((one) => `--no-binary=${nameOf(one)}`),
    ...(foreign.dryRun ? ['--dry-run'] : []),
    // As an address, since uv splits this value at spaces.
    ...(foreign.overrides ? [`--overrides=${pathToFileURL(foreign.overrides).href}`] : []),
  ];
}

/** uv reads none of pip's settings. They go by environment, since an address may hold a password. */
export function uvEnv(env: NodeJS.ProcessEnv, settings: PipSettings): NodeJS.ProcessEnv {
  // pip passes over a folder of links that is not there; uv stops.
  const links = listOf(settings['find-links']).filter(
    (link) => link.includes('://') || fs.existsSync(link),
  );
  const stated = {
    UV_INDEX_URL: settings['index-url'],
    UV_DEFAULT_INDEX: settings['index-url'],
    UV_EXTRA_INDEX_URL: settings['extra-index-url'],
    UV_FIND_LINKS: links.join(','),
    UV_INSECURE_HOST: listOf(settings['trusted-host']).join(' '),
    UV_CONSTRAINT: settings.constraint,
    SSL_CERT_FILE: settings.cert,
    SSL_CLIENT_CERT: settings['client-cert'],
    http_proxy: settings.proxy,
    https_proxy: settings.proxy,
  };
  const merged = {
    // pip's way, which requirements files are written for: the best version on any index.
    UV_INDEX_STRATEGY: 'unsafe-best-match',
    // One switch, under its old name and its new one.
    UV_NATIVE_TLS: '1',
    UV_SYSTEM_CERTS: '1',
    ...env,
    ...Object.fromEntries(Object.entries(stated).filter(([, value]) => value)),
    UV_PYTHON_DOWNLOADS: 'never',
    NO_COLOR: '1',
  };
  return { ...merged, ...directLoopback(merged, process.platform) };
}

/** Only the settings that we read reach pip, so none can steer it into the user's own folders. */
function pipEnv(env: NodeJS.ProcessEnv, settings: PipSettings): NodeJS.ProcessEnv {
  const options = Object.entries(settings).map(
    ([name, value]) => [`PIP_${name.toUpperCase().replaceAll('-', '_')}`, value] as const,
  );
  const others = Object.entries(env).filter(([key]) => !key.startsWith('PIP_'));
  return {
    ...Object.fromEntries([...others, ...options]),
    PIP_CONFIG_FILE: process.platform === 'win32' ? 'nul' : os.devNull,
    PIP_DISABLE_PIP_VERSION_CHECK: '1',
    PIP_RETRIES: settings.retries ?? '2',
  };
}
