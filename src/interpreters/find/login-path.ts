import os from 'node:os';
import path from 'node:path';
import { claimCacheEntry } from '../../system/cache.js';
import { attempt } from '../../system/failure.js';
import { runCommand, taskOptions } from '../../system/run-command.js';
import { homeFolder, joinPaths, pathFolders, splitPaths } from '../../system/search-path.js';
import { isRecord, openStore } from '../../system/store.js';
import type { TaskContext } from '../../system/task-context.js';

const TIME_LIMIT_MS = 5000;
const KEEP_MS = 24 * 60 * 60 * 1000;
const MARKER = 'SHINYDESK_LOGIN_PATH';

type User = Pick<TaskContext, 'env' | 'folders'>;

interface LoginPath {
  /** The shell and the home folder that it holds for. */
  owner: string;
  folders: string[];
  askedAt: number;
}

/** PATH, then what the login shell adds: a program started from an icon does not get that. */
export async function userPath(context: TaskContext, { refresh = false } = {}): Promise<string> {
  let known = read(context);
  const isStale = !known || refresh || Math.abs(Date.now() - known.askedAt) > KEEP_MS;
  if (isStale && process.platform !== 'win32') {
    const folders = (await askLoginShell(context)) ?? known?.folders ?? [];
    known = { owner: ownerOf(context.env), folders, askedAt: Date.now() };
    if (store(context).write(known)) claimCacheEntry(fileOf(context));
  }
  return joinPaths([...pathFolders(context.env), ...(known?.folders ?? [])]);
}

/** The login shell's folders as last seen, without starting it. */
export const knownLoginFolders = (context: User): string[] => read(context)?.folders ?? [];

async function askLoginShell(context: TaskContext): Promise<string[] | undefined> {
  const shell = context.env.SHELL || attempt(() => os.userInfo().shell) || '/bin/sh';
  // Not `$PATH`, which fish prints as a list. The C shells refuse -l beside -c.
  const command = `echo ${MARKER}; /usr/bin/env printenv PATH; echo ${MARKER}`;
  const flags = shell.endsWith('csh') ? ['-i'] : ['-i', '-l'];
  const { stdout, timedOut } = await runCommand(shell, [...flags, '-c', command], {
    ...taskOptions(context),
    // These keep Oh My Zsh from stopping at a prompt or starting tmux.
    env: { ...context.env, DISABLE_AUTO_UPDATE: 'true', ZSH_TMUX_AUTOSTART: 'false' },
    timeoutMs: TIME_LIMIT_MS,
  });
  const found = stdout.split(MARKER)[1]?.trim();
  // A shell that is being killed may skip the rest of its profile and still print a shorter PATH.
  if (found && !(timedOut && read(context))) return splitPaths(found);
  context.log.warn(`The login shell ${shell} ${timedOut ? 'took too long' : 'gave no PATH'}.`);
  return undefined;
}

const ownerOf = (env: NodeJS.ProcessEnv) => `${env.SHELL ?? ''} ${homeFolder(env)}`;

function read(context: User): LoginPath | undefined {
  const known = store(context).read();
  return known?.owner === ownerOf(context.env) ? known : undefined;
}

const fileOf = ({ folders }: User) => path.join(folders.cache, 'login-path.json');

const isLoginPath = (value: unknown): value is LoginPath =>
  isRecord(value) && Array.isArray(value.folders) && typeof value.askedAt === 'number';

const store = (user: User) => openStore(fileOf(user), 1, isLoginPath);
