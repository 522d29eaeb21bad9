import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { FailureError } from '../../system/failure.js';
import { runCommand, type RunResult } from '../../system/run-command.js';
import type { TaskContext } from '../context.js';
import { claimCacheEntry } from '../download/cache.js';
import { findProgram, pathFolders } from '../find/search-path.js';
import { directLoopback } from '../runtime-env.js';
import { diagnose, installFailed, withoutPasswords } from './failures.js';
import { indexesOf, isOn, listOf, type PipSettings } from './pip-settings.js';
import { withProxy } from './proxy.js';
import { obtainWheelProgram } from './wheel-program.js';

export interface PythonInstall {
  /** The Python of a private environment, or with `target` any Python. */
  python: string;
  target?: string;
  env: NodeJS.ProcessEnv;
  settings: PipSettings;
  requirements: string[];
  /** Relative paths among the requirements start here. */
  cwd?: string;
}

/** Installs with uv, or with pip where uv is not to be had. Bytecode is compiled at once. */
export async function runPythonInstaller(
  install: PythonInstall,
  context: TaskContext,
): Promise<void> {
  const { python, settings, requirements, target } = install;
  const env = await withProxy(install.env, settings['index-url'], context);
  const run = (command: string, args: string[], childEnv = env) =>
    runCommand(command, args, {
      resources: context.folders.resources,
      env: childEnv,
      cwd: install.cwd,
      signal: context.signal,
      onOutput(text) {
        context.log.output(withoutPasswords(text));
        const detail = progressOf(text);
        if (detail) context.report({ detail });
      },
    });
  // After `--`, no requirement can pass for an option.
  const what = [...(target ? ['--target', target] : []), '--', ...requirements];

  const uv = await findUv(settings, context);
  context.report({ detail: 'Installing packages' });
  let result: RunResult | undefined;
  if (uv) {
    const cache = path.join(context.folders.cache, 'tools', 'uv-cache');
    claimCacheEntry(cache);
    const flags = ['--python', python, '--compile-bytecode', '--no-config', ...uvFlags(settings)];
    // What ships must not be linked to this machine's cache.
    if (target) flags.push('--link-mode', 'copy');
    result = await run(uv, ['pip', 'install', ...flags, ...what], {
      UV_CACHE_DIR: cache,
      ...uvEnv(env, settings),
    });
  }
  if (
    !result ||
    result.error ||
    result.signal === 'SIGILL' ||
    /unexpected argument|GLIBC_/.test(result.output)
  ) {
    const pipEnvironment = pipEnv(env, settings);
    const pip = (...args: string[]) => run(python, ['-m', 'pip', ...args], pipEnvironment);
    // ensurepip writes into the Python that runs it, which must be a private one.
    if ((await pip('--version')).code !== 0) {
      const added = target ? undefined : await run(python, ['-m', 'ensurepip']);
      if (added?.code !== 0) {
        throw installFailed(
          'python',
          "The app's packages",
          { kind: 'no-installer' },
          added?.output ?? '',
        );
      }
    }
    result = await pip(
      'install',
      '--no-input',
      '--progress-bar',
      'off',
      ...(target ? ['--upgrade'] : []),
      ...what,
    );
  }
  if (result.code === 0) return;
  const cause = diagnose(result.output);
  throw installFailed('python', culpritOf(result.output, requirements), cause, result.output);
}

async function findUv(settings: PipSettings, context: TaskContext): Promise<string | undefined> {
  const own = findProgram('uv', pathFolders(context.env));
  // A version manager's shim is there whether or not it leads to a uv.
  if (own && !own.includes(`${path.sep}shims${path.sep}`)) return own;
  const { platform, arch } = process;
  try {
    const wanted = { project: 'uv', program: 'uv', platform, arch, indexes: indexesOf(settings) };
    return await obtainWheelProgram(wanted, context);
  } catch (error) {
    if (!(error instanceof FailureError)) throw error;
    context.log.info(`uv is not to be had, so pip installs. ${error.failure.log ?? ''}`);
    return undefined;
  }
}

function uvFlags(settings: PipSettings): string[] {
  const binaries = listOf(settings['only-binary']).flatMap((name) => ['--only-binary', name]);
  return [...(isOn(settings['no-index']) ? ['--no-index'] : []), ...binaries];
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
  return {
    ...Object.fromEntries([
      ...Object.entries(env).filter(([key]) => !key.startsWith('PIP_')),
      ...options,
    ]),
    PIP_CONFIG_FILE: process.platform === 'win32' ? 'nul' : os.devNull,
    PIP_DISABLE_PIP_VERSION_CHECK: '1',
    PIP_RETRIES: settings.retries ?? '2',
  };
}

function progressOf(output: string): string | undefined {
  const steps = output.matchAll(
    /^\s*(Downloading|Collecting|Building(?! wheels?\b)|Prepared|Installing collected) ([\w.-]+)/gm,
  );
  const [, verb, name] = [...steps].at(-1) ?? [];
  if (verb === 'Prepared' || verb === 'Installing collected') return 'Installing packages';
  if (!verb || !name || /^https?$|\.(whl|gz|metadata)$/.test(name)) return undefined;
  return `${verb === 'Building' ? verb : 'Downloading'} ${name}`;
}

const CULPRIT_SIGNS = [
  /No matching distribution found for ([\w.-]+)/,
  /Failed to (?:build|download|download and build) `?([\w.-]+)/,
  /Failed building wheel for ([\w.-]+)/,
  /Because ([\w.-]+) was not found/,
  /no versions? of ([\w.-]+)/,
  /Package '([\w.-]+)' requires/,
  /Failed to fetch:? `?\S+\/([\w.-]+)\/\W/,
  /Collecting ([\w.-]+)(?![^]*Collecting )(?=[^]*subprocess-exited-with-error)/,
];

/** The package that an installer's output blames, else all that were asked for. */
export function culpritOf(output: string, requirements: string[]): string {
  const blamed = CULPRIT_SIGNS.map((sign) => sign.exec(output)?.[1]).find(Boolean);
  const names = blamed ? [blamed] : requirements.map((text) => /^[\w.-]*/.exec(text)![0]);
  if (names.length === 1) return `The package ${names[0]}`;
  const more = names.length > 4 ? ` and ${names.length - 4} more` : '';
  return `The packages ${names.slice(0, 4).join(', ')}${more}`;
}
