import fs from 'node:fs';
import path from 'node:path';
import { shell as system } from 'electron';
import type { CallResult } from '../../backends/calls/messages.js';
import { unlessAborted } from '../../system/waiting.js';
import type { Picker } from '../files/pickers.js';
import { perRun, textArgument, type Call } from './call.js';

/** The user's path for each one that a confined app was given in its place. */
const chosenBy = perRun(() => new Map<string, string>());

/** An app that waits for a dialog cannot stop, so a stop cancels the dialog. */
export async function choose(pick: Picker, call: Call): Promise<CallResult> {
  const { args, shell, signal } = call;
  async function grantPath(chosen: string, access: 'read' | 'write'): Promise<string> {
    const seenAs = (await call.grantPath?.(chosen, access)) ?? chosen;
    chosenBy(call).set(seenAs, chosen);
    return seenAs;
  }
  try {
    return await unlessAborted(pick(args, shell.window.base, { grantPath }), signal);
  } catch (error) {
    if (signal.aborted) return null;
    throw error;
  }
}

/** False for a path of a confined app's own, which the user's file manager cannot see. */
export function revealFile(call: Call): boolean {
  const given = textArgument(call, 'path');
  const file = call.isConfined ? chosenBy(call).get(given) : given;
  if (file === undefined) return false;
  if (!call.isConfined && !(path.isAbsolute(file) && fs.existsSync(file))) {
    throw new Error(`${file} cannot be shown, because there is no such file.`);
  }
  system.showItemInFolder(file);
  return true;
}
