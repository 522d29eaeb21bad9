import os from 'node:os';
import { attempt } from '../../system/failure.js';
import { runCommand, taskOptions } from '../../system/run-command.js';
import { splitPaths } from '../../system/search-path.js';
import type { TaskContext } from '../../system/task-context.js';

const TIME_LIMIT_MS = 5000;
const MARKER = 'SHINYDESK_LOGIN_PATH';

/** All that the shell is given, so that what one launch happened to have is not kept for others. */
const GIVEN = /^(HOME|USER|LOGNAME|SHELL|PATH|ZDOTDIR|TMPDIR|XDG_\w+)$/;
/** These keep Oh My Zsh from stopping at a prompt or starting tmux. */
const QUIET = { DISABLE_AUTO_UPDATE: 'true', ZSH_TMUX_AUTOSTART: 'false' };
/** These describe that one run of the shell, or are shinydesk's own. */
const PASSING =
  /^(_|PATH|(OLD)?PWD|SHLVL|PS\d|PROMPT.*|TERM.*|TMPDIR|DISPLAY|GPG_(TTY|AGENT_INFO)|(SSH|DBUS|BASH|SHINYDESK)_.*)$/;

export interface Login {
  folders: string[];
  /** What the profile exports, but for PATH. */
  variables: Record<string, string>;
  /** A shell that is being killed may skip the rest of its profile and still answer. */
  timedOut: boolean;
}

/** Runs the user's shell as a terminal would. Undefined when it gives no answer. */
export async function askLoginShell(context: TaskContext): Promise<Login | undefined> {
  const shell = context.env.SHELL || attempt(() => os.userInfo().shell) || '/bin/sh';
  // Not `$PATH`, which fish prints as a list. The C shells refuse -l beside -c.
  const mark = `echo ${MARKER}`;
  const command = [mark, '/usr/bin/env printenv PATH', mark, '/usr/bin/env -0', mark].join('; ');
  const flags = shell.endsWith('csh') ? ['-i'] : ['-i', '-l'];
  const given = Object.entries(context.env).filter(([name]) => GIVEN.test(name));
  const env: NodeJS.ProcessEnv = { ...Object.fromEntries(given), ...QUIET };
  const { stdout, timedOut } = await runCommand(shell, [...flags, '-c', command], {
    ...taskOptions(context),
    env,
    timeoutMs: TIME_LIMIT_MS,
  });
  const [, found = '', listed = ''] = stdout.split(`${MARKER}\n`);
  if (timedOut || !found.trim()) {
    context.log.warn(`The login shell ${shell} ${timedOut ? 'took too long' : 'gave no PATH'}.`);
  }
  if (!found.trim()) return undefined;
  const variables: Login['variables'] = {};
  for (const line of listed.split('\0')) {
    const [, name, value = ''] = /^(\w+)=(.*)$/s.exec(line) ?? [];
    if (name && !PASSING.test(name) && env[name] !== value) variables[name] = value;
  }
  return { folders: splitPaths(found.trim()), variables, timedOut };
}
