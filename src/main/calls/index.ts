import type { CallResult } from '../../backends/calls/messages.js';
import { VERIFY_VARIABLE } from '../../shared/verification.js';
import { notify } from '../files/notify.js';
import { pickFile, pickFolder, pickSavePath } from '../files/pickers.js';
import type { Call, CallEntry } from './call.js';
import { choose, revealFile } from './dialogs.js';
import { addMenuItem, removeMenuItem } from './menu-items.js';
import { openAddress, openDocument } from './open.js';
import { forgetSecret, getSecret } from './secrets.js';
import { setProgress, setTitle, setUnsaved } from './window-marks.js';

/** What R's and Python's own functions do in any app, such as `browseURL()` and `file.choose()`. */
const FOR_EACH_APP: Record<string, CallEntry> = {
  openAddress: { run: openAddress, unattended: false },
  openDocument: { run: openDocument, unattended: false },
  openFile: { run: (call) => choose(pickFile, call), unattended: null },
  openFolder: { run: (call) => choose(pickFolder, call), unattended: null },
  saveFile: { run: (call) => choose(pickSavePath, call), unattended: null },
};

/** What the shinydesk packages add, for an app with `desktop.bridge`. */
const WITH_BRIDGE: Record<string, CallEntry> = {
  revealFile: { run: revealFile, unattended: false },
  notify: { run: ({ args, shell }) => notify(args, shell), unattended: false },
  setTitle: { run: setTitle },
  setUnsaved: { run: setUnsaved, unattended: false },
  setProgress: { run: setProgress },
  addMenuItem: { run: addMenuItem },
  removeMenuItem: { run: removeMenuItem },
  getSecret: { run: getSecret, unattended: false },
  forgetSecret: { run: forgetSecret, unattended: false },
};

const CALLS = new Map(Object.entries({ ...FOR_EACH_APP, ...WITH_BRIDGE }));

/** Serves `call_shell()` of R and of Python. */
export async function answerCall(call: Call): Promise<CallResult> {
  const entry = CALLS.get(call.name);
  if (!entry) throw new Error(`This shinydesk has no call named ${call.name}.`);
  if (call.name in WITH_BRIDGE && !call.shell.manifest.config.desktop.bridge) {
    throw new Error(`${call.name} needs desktop.bridge to be true in shinydesk.yml.`);
  }
  // An app that is stopping still runs its hooks, and the window may be another app's by now.
  if (call.signal.aborted) return null;
  if (process.env[VERIFY_VARIABLE] && entry.unattended !== undefined) return entry.unattended;
  return entry.run(call);
}
