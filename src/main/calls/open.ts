import fs from 'node:fs';
import path from 'node:path';
import { dialog, shell as system } from 'electron';
import { text } from '../../shared/messages.js';
import { attempt, messageOf } from '../../system/failure.js';
import { isFile } from '../../system/files.js';
import { isReallyInside } from '../../system/folders.js';
import { within } from '../../system/waiting.js';
import { askAlone } from '../files/pickers.js';
import { openInViewer } from '../files/viewer.js';
import { textArgument, type Call } from './call.js';
import { discardCopy, isDocument, keepCopy, safeName } from './documents.js';

// The shell opens these, not the app, so that the viewer is no part of the app's process tree.

/** On Linux the system's answer may come only when the viewer is closed, or never. */
const VIEWER_ANSWER_MS = 500;
const BURST = { count: 10, ms: 10_000 };
const SHOWN_LENGTH = 300;

let recentlyOpened: number[] = [];
let isTelling = false;

/** False when the user declined. */
export async function openAddress(call: Call): Promise<boolean> {
  const given = textArgument(call, 'address').replace(/^www\./i, 'https://$&');
  // One letter before the colon is a drive.
  if (!/^[a-z][\w+.-]+:/i.test(given) || !URL.canParse(given)) {
    refuse(call, text('opening.missing', { name: given.slice(0, SHOWN_LENGTH) }));
  }
  const { href, protocol } = new URL(given);
  if (call.isConfined) {
    if (!/^https?:$/.test(protocol)) refuse(call, text('opening.not-web', { scheme: protocol }));
    recentlyOpened = recentlyOpened.filter((time) => performance.now() - time < BURST.ms);
    if (recentlyOpened.length >= BURST.count) refuse(call, text('opening.too-many'));
    recentlyOpened.push(performance.now());
  }
  // An address can carry data out of an app that has no network.
  if (!call.shell.manifest.config.permissions.network) {
    const shown = href.length > SHOWN_LENGTH ? `${href.slice(0, SHOWN_LENGTH)}…` : href;
    const question = text('opening.ask-address', { app: call.app.name });
    if (!(await agrees(call, question, shown))) return false;
  }
  await within(VIEWER_ANSWER_MS, system.openExternal(href)).catch((error) =>
    refuse(call, text('opening.no-viewer', { name: protocol, cause: messageOf(error) })),
  );
  return true;
}

/** False when the user declined. */
export async function openDocument(call: Call): Promise<boolean> {
  const given = textArgument(call, 'path');
  const file = call.isConfined ? await agreedCopy(call, given) : await lasting(call, given);
  if (!file) return false;
  const cause = await within(VIEWER_ANSWER_MS, openInViewer(file));
  if (typeof cause === 'string' && cause) {
    refuse(call, text('opening.no-viewer', { name: path.basename(file), cause }));
  }
  return true;
}

/** The file itself, or a copy of one that would vanish with the app. */
async function lasting(call: Call, given: string): Promise<string> {
  if (!path.isAbsolute(given) || !fs.existsSync(given)) {
    refuse(call, text('opening.missing', { name: given.slice(0, SHOWN_LENGTH) }));
  }
  const [file, { scratch }] = [path.resolve(given), call];
  const isTemporary =
    scratch &&
    attempt(() => isReallyInside(fs.realpathSync.native(scratch), fs.realpathSync.native(file)));
  // A page needs the files beside it, and a browser keeps showing what it has loaded.
  if (!isTemporary || !isFile(file) || /\.html?$/i.test(file) || !isDocument(file)) return file;
  return keepCopy(file, path.basename(file), call.shell.folders).catch(() => file);
}

/**
 * A confined app sends the content, and its path only names it. The copy is made before the
 * question and out of the app's reach, so what is opened is what was checked.
 */
async function agreedCopy(call: Call, given: string): Promise<string | undefined> {
  const name = safeName(given);
  if (!call.attachment) refuse(call, text('opening.not-document', { name }));
  const copy = await keepCopy(call.attachment, name, call.shell.folders).catch((error) =>
    refuse(call, text('opening.not-copied', { name, cause: messageOf(error) })),
  );
  let isAgreed = false;
  try {
    if (!isDocument(copy)) refuse(call, text('opening.not-document', { name }));
    const question = text('opening.ask-document', { app: call.app.name, name });
    isAgreed = await agrees(call, question, text('opening.copy-detail'));
  } finally {
    if (!isAgreed) discardCopy(copy);
  }
  return isAgreed ? copy : undefined;
}

async function agrees({ shell, signal }: Call, message: string, detail: string): Promise<boolean> {
  if (signal.aborted) return false;
  const { response } = await askAlone(() =>
    dialog.showMessageBox(shell.window.base, {
      type: 'question',
      title: text('opening.ask-title'),
      message,
      detail,
      buttons: [text('opening.open'), text('opening.cancel')],
      normalizeAccessKeys: true,
      // The app chooses the moment, so a key meant for its page must not say yes.
      defaultId: 1,
      cancelId: 1,
      signal,
    }),
  );
  return response === 0;
}

/** Tells the user, who has pressed a button and expects something, and then the app. */
function refuse({ shell, signal }: Call, message: string): never {
  if (!isTelling && !signal.aborted) {
    isTelling = true;
    const title = text('opening.failed-title');
    void dialog
      .showMessageBox(shell.window.base, { type: 'warning', title, message, signal })
      .finally(() => (isTelling = false));
  }
  throw new Error(message);
}
