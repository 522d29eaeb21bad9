import type { CallResult } from '../../backends/calls/messages.js';
import { VERIFY_VARIABLE } from '../../shared/verification.js';
import { unlessAborted } from '../../system/waiting.js';
import { pickFile, pickFolder, pickSavePath, type Picker } from '../files/pickers.js';
import type { Call, CallEntry } from './call.js';
import { openAddress, openDocument } from './open.js';

/** All that server code may ask, by the name that `call_shell()` takes in R and in Python. */
const CALLS: Record<string, CallEntry> = {
  openAddress: { run: openAddress, unattended: false },
  openDocument: { run: openDocument, unattended: false },
  openFile: fileDialog(pickFile),
  openFolder: fileDialog(pickFolder),
  saveFile: fileDialog(pickSavePath),
};

export async function answerCall(call: Call): Promise<CallResult> {
  const entry = Object.hasOwn(CALLS, call.name) ? CALLS[call.name] : undefined;
  if (!entry) throw new Error(`This shinydesk has no call named ${call.name}.`);
  if (process.env[VERIFY_VARIABLE] && entry.unattended !== undefined) return entry.unattended;
  return entry.run(call);
}

/** An app that waits for a dialog cannot stop, so a stop cancels the dialog. */
function fileDialog(pick: Picker): CallEntry {
  return {
    unattended: null,
    async run(call) {
      const { args, shell, signal } = call;
      try {
        signal.throwIfAborted();
        return await unlessAborted(pick(args, shell.window.base, call), signal);
      } catch (error) {
        if (signal.aborted) return null;
        throw error;
      }
    },
  };
}
