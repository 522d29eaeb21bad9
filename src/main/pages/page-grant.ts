import { ipcMain, type WebContents, type WebFrameMain } from 'electron';
import { PAGE_GRANT_CHANNEL, type PageGrant } from '../../shared/page-grant.js';
import type { OpenPage, Shell } from '../shell.js';

let current: OpenPage | undefined;

/** The app that was opened last. */
export const currentPage = (): OpenPage | undefined => current;

/** Tells the preload of each document which origin is the app's. */
export function setUpPageGrant({ events, manifest }: Shell): void {
  events.on('page', (page) => (current = page));
  ipcMain.on(PAGE_GRANT_CHANNEL, (event) => {
    const page = pageOf(event.sender);
    const hasBridge = manifest.config.desktop.bridge;
    const grant: PageGrant | null = page ? { appOrigin: page.policy.appOrigin, hasBridge } : null;
    event.returnValue = grant;
  });
}

/** The running app, if a message comes from a frame of its origin. A renderer's word is no proof. */
export function callingPage(event: {
  sender: WebContents;
  senderFrame: WebFrameMain | null;
}): OpenPage | undefined {
  const page = pageOf(event.sender);
  return page && event.senderFrame?.origin === page.policy.appOrigin ? page : undefined;
}

const pageOf = (sender: WebContents) =>
  current && !current.contents.isDestroyed() && sender.session === current.contents.session
    ? current
    : undefined;
