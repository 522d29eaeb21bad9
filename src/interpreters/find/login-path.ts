import path from 'node:path';
import { claimCacheEntry } from '../../system/cache.js';
import { stampOf } from '../../system/files.js';
import { homeFolder, joinPaths, pathFolders } from '../../system/search-path.js';
import { isRecord, openStore } from '../../system/store.js';
import type { TaskContext } from '../../system/task-context.js';
import { unlessAborted, within } from '../../system/waiting.js';
import { askLoginShell } from './login-shell.js';

// What the login shell sets, which a program started from an icon does not get.

const KEEP_MS = 24 * 60 * 60 * 1000;
/** A profile that sets up conda or nvm takes a second or two. */
const FIRST_ANSWER_MS = 3000;
const PROFILES = [
  ['.profile', '.bash_profile', '.bash_login', '.bashrc', '.zshenv', '.zprofile', '.zshrc'],
  ['.zlogin', '.cshrc', '.tcshrc', '.config/fish/config.fish'],
].flat();
/** These would lead a bundled or downloaded runtime to the user's own libraries. */
const UNDOES_ISOLATION = /^(R_|RHOME$|PYTHON|_*CONDA|VIRTUAL_ENV|RETICULATE_PYTHON|LD_|DYLD_)/;

type User = Pick<TaskContext, 'env' | 'folders'>;

interface Asked {
  /** The shell and the home folder that it holds for. */
  owner: string;
  askedAt: number;
}

interface LoginPath extends Asked {
  folders: string[];
}

interface LoginVariables extends Asked {
  variables: Record<string, string>;
  /** Changes when a profile file does. */
  profiles: string;
}

/** PATH, then what the login shell adds. */
export async function userPath(context: TaskContext, { refresh = false } = {}): Promise<string> {
  if (process.platform !== 'win32' && (refresh || isStale(pathRecord(context).read()))) {
    await unlessAborted(askAgain(context), context.signal);
  }
  return joinPaths([...pathFolders(context.env), ...knownLoginFolders(context)]);
}

/** The login shell's folders as last seen, without starting it. */
export const knownLoginFolders = (user: User): string[] => pathRecord(user).read()?.folders ?? [];

/**
 * The environment, with what it lacks of the login shell's variables as last seen. Old ones are
 * renewed for the next launch. Only a new or changed profile is waited for, briefly and once.
 */
export async function withLoginVariables(
  context: TaskContext,
  { isPrivate = false, waitMs = FIRST_ANSWER_MS } = {},
): Promise<NodeJS.ProcessEnv> {
  if (process.platform === 'win32') return context.env;
  const stored = variablesRecord(context);
  let known = stored.read();
  const profiles = profilesStamp(context);
  if (known?.profiles !== profiles) {
    stored.write({ variables: known?.variables ?? {}, profiles, askedAt: 0 });
    await within(waitMs, askAgain(context));
    known = stored.read();
  } else if (isStale(known)) {
    askAgain(context).catch(() => {});
  }
  const usable = Object.entries(known?.variables ?? {}).filter(
    ([name]) => !isPrivate || !UNDOES_ISOLATION.test(name),
  );
  return { ...Object.fromEntries(usable), ...context.env };
}

/** By the signal of the task that asks, so that one launch runs the shell once. */
const asking = new WeakMap<AbortSignal, Promise<void>>();

function askAgain(context: TaskContext): Promise<void> {
  const { signal } = context;
  const asked = asking.get(signal) ?? askAndKeep(context).finally(() => asking.delete(signal));
  asking.set(signal, asked);
  return asked;
}

async function askAndKeep(context: TaskContext): Promise<void> {
  const profiles = profilesStamp(context);
  const login = await askLoginShell(context);
  const [paths, others] = [pathRecord(context), variablesRecord(context)];
  const whole = login?.timedOut ? undefined : login;
  const askedAt = Date.now();
  paths.write({ folders: (whole ?? paths.read() ?? login)?.folders ?? [], askedAt });
  const variables = whole?.variables ?? { ...login?.variables, ...others.read()?.variables };
  others.write({ variables, profiles, askedAt });
}

const isStale = (known: Asked | undefined) =>
  !known || Math.abs(Date.now() - known.askedAt) > KEEP_MS;

const profilesStamp = ({ env }: User) =>
  PROFILES.map((name) => stampOf(path.join(homeFolder(env), name))).join();

const pathRecord = (user: User) =>
  record<LoginPath>(user, 'login-path.json', ({ folders }) => Array.isArray(folders));

// A profile often exports passwords, so no other user may read this one.
const variablesRecord = (user: User) =>
  record<LoginVariables>(user, 'login-variables.json', hasVariables, 0o600);

const hasVariables = ({ variables }: Record<string, unknown>) =>
  isRecord(variables) && Object.values(variables).every((value) => typeof value === 'string');

function record<T extends Asked>(
  { env, folders }: User,
  name: string,
  isWhole: (value: Record<string, unknown>) => boolean,
  mode?: number,
) {
  const [file, owner] = [path.join(folders.cache, name), `${env.SHELL ?? ''} ${homeFolder(env)}`];
  const isOwn = (value: unknown): value is T =>
    isRecord(value) && value.owner === owner && typeof value.askedAt === 'number' && isWhole(value);
  const store = openStore(file, 1, isOwn, mode);
  return {
    read: () => store.read(),
    write(value: Omit<T, 'owner'>): void {
      if (store.write({ owner, ...value } as T)) claimCacheEntry(file);
    },
  };
}
