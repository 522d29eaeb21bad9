import fs from 'node:fs';
import path from 'node:path';
import {
  LEFT_OUT_REASONS,
  walkShipped,
  type ExclusionRules,
  type LeftOutReason,
} from '../project/exclusions.js';
import { codeOf } from '../system/failure.js';
import type { TaskContext } from '../system/task-context.js';

export interface LeftOut {
  /** From the folder of the config file. */
  path: string;
  reason: LeftOutReason;
}

/** Copies what gets shipped of a folder, one file at a time, and lists the rest. */
export async function stageFiles(
  from: string,
  to: string,
  options: ExclusionRules & { signal: AbortSignal; isWanted?: (file: string) => boolean },
): Promise<LeftOut[]> {
  const leftOut: LeftOut[] = [];
  fs.mkdirSync(to, { recursive: true });
  for (const entry of walkShipped(from, options)) {
    options.signal.throwIfAborted();
    if (entry.kind === 'left-out') {
      leftOut.push({ path: entry.path, reason: entry.reason });
    } else if (options.isWanted?.(path.join(from, entry.path)) ?? true) {
      const copy = path.join(to, entry.path);
      if (entry.kind === 'folder') fs.mkdirSync(copy, { recursive: true });
      else await copyFile(entry.source, copy);
    }
  }
  return leftOut;
}

/** The reasons that earn a warning, because the shipped app may need the file. */
export const LEFT_OUT_WARNINGS: Partial<Record<LeftOutReason, string>> = {
  secret: `This may hold secrets, so an export leaves it out. If it holds none, add "!" and its name to app.exclude.`,
  'outside-link':
    'This link leads outside the app, so an export leaves it out. If the app needs it, put a copy in its place.',
  'broken-link':
    'This link leads nowhere, or in a circle, so an export leaves it out. Mend or remove it.',
};

const LISTED_AT_MOST = 50;

/** Warns of each file that the app may need, and lists the first of the others. */
export function reportLeftOut(leftOut: LeftOut[], context: TaskContext): void {
  let listed = 0;
  for (const { path: file, reason } of leftOut) {
    const name = file.replaceAll(/\p{Cc}/gu, ' ');
    const warning = LEFT_OUT_WARNINGS[reason];
    if (warning) context.log.warn(`${name}: ${warning}`);
    else if (++listed <= LISTED_AT_MOST)
      context.report({ detail: `Left out ${name}: ${LEFT_OUT_REASONS[reason]}` });
  }
  const more = listed - LISTED_AT_MOST;
  if (more > 0) context.report({ detail: `Left out ${more} more, which --json lists` });
}

export async function copyFile(from: string, to: string): Promise<void> {
  try {
    await fs.promises.mkdir(path.dirname(to), { recursive: true });
    await fs.promises.copyFile(from, to, fs.constants.COPYFILE_FICLONE);
  } catch (error) {
    if (codeOf(error) !== 'EACCES') throw error;
    const message = `${from} cannot be read. Make it readable, or add it to app.exclude.`;
    throw new Error(message, { cause: error });
  }
}
