import { runCommand } from '../system/run-command.js';
import { findProgram, pathFolders } from '../system/search-path.js';
import type { TaskContext } from '../system/task-context.js';
import { ToolError } from '../system/tool-error.js';

/** A program of the machine that some part of an export needs. */
export interface Tool {
  name: string;
  /** Such as "the deb target". */
  neededFor: string;
  /** How to get it. */
  remedy: string;
}

export const findTool = (name: string, env: NodeJS.ProcessEnv): string | undefined =>
  findProgram(name, pathFolders(env));

export const missingToolMessage = ({ name, neededFor, remedy }: Tool): string =>
  `${name} was not found, and ${neededFor} needs it. ${remedy}`;

export const installHint = (debian: string, fedora: string, homebrew: string): string =>
  `Install it with "apt install ${debian}", "dnf install ${fedora}" or "brew install ${homebrew}".`;

interface ToolOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** What to say when it fails. */
  title?: string;
  advice?: string;
  onOutput?(text: string): void;
}

/** Runs a program to its end and gives its standard output. A failure carries the output's tail. */
export async function runTool(
  command: string,
  args: string[],
  context: TaskContext,
  options: ToolOptions = {},
): Promise<string> {
  const { code, stdout, output, error } = await runCommand(command, args, {
    resources: context.folders.resources,
    signal: context.signal,
    cwd: options.cwd,
    env: { ...context.env, ...options.env },
    onOutput(text) {
      context.log.output(text);
      options.onOutput?.(text);
    },
  });
  if (code === 0) return stdout;
  const { title = `${command} failed.`, advice = 'Its output follows.' } = options;
  throw new ToolError(`${title} ${advice}`, error?.message ?? output);
}
