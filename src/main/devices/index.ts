import { webContents } from 'electron';
import { text } from '../../shared/messages.js';
import { stateFolder } from '../../system/folders.js';
import { within } from '../../system/waiting.js';
import { addMenuItem } from '../desktop/menu.js';
import type { Shell } from '../shell.js';
import { openAnswers } from './answers.js';
import { governDevices, type DeviceAccess } from './govern.js';
import { questionsFor } from './questions.js';
import { listsDevices } from './rules.js';

const OWN_WORLD = 1007;
// Chromium itself remembers a chosen device that has no serial number.
const FORGET = `Promise.allSettled(
  [navigator.serial?.getPorts(), navigator.usb?.getDevices()].map(async (chosen) =>
    Promise.all((await chosen).map((each) => each.forget())),
  ),
).then(() => {})`;

/** Asks before an app reads the clipboard or uses a listed device, and lets the user withdraw that. */
export function setUpDevices({ manifest, folders, events, window }: Shell): void {
  const { permissions } = manifest.config;
  const answers = openAnswers(stateFolder(folders));
  const answered = () => manifest.apps.filter(({ id }) => Object.keys(answers.of(id)).length > 0);
  let current: DeviceAccess | undefined;
  events.on('page', (page) => {
    const questions = questionsFor(page.app.name, window.base, page.contents);
    governDevices((current = { page, permissions, answers, questions, onAnswered: offerReview }));
  });

  async function review(): Promise<void> {
    const open = current?.page.contents.isDestroyed() ? undefined : current;
    // On a suite's launcher, each app that has answers in turn.
    for (const app of open ? [open.page.app] : answered().length > 0 ? answered() : [undefined]) {
      const questions = open?.questions ?? questionsFor((app ?? manifest).name, window.base);
      if (!(await questions.withdraws(app ? answers.of(app.id) : {})) || !app) continue;
      answers.withdraw(app.id);
      if (open) await endUse(open);
    }
  }

  let isOffered = false;
  function offerReview(): void {
    if (isOffered) return;
    isOffered = true;
    addMenuItem('file', { label: text('menu.devicePermissions'), click: () => void review() });
  }
  if (listsDevices(permissions) || answered().length > 0) offerReview();
}

/** An open camera or port is released only when its page goes, so the page is reloaded. */
async function endUse({ page: { contents } }: DeviceAccess): Promise<void> {
  for (const other of webContents.getAllWebContents()) {
    if (other !== contents && other.session === contents.session) other.close();
  }
  await within(2000, contents.executeJavaScriptInIsolatedWorld(OWN_WORLD, [{ code: FORGET }]));
  if (contents.isDestroyed()) return;
  contents.once('will-prevent-unload', (event) => event.preventDefault());
  contents.reload();
}
