import { Notification } from 'electron';
import type { Shell } from '../shell.js';
import { notificationText } from './bridge-options.js';

/** A notification that is garbage-collected loses its click handler. */
let latest: Notification | undefined;

const CONFIRMATION_MS = 2000;

/** False where the desktop shows no notifications, as macOS does for an unsigned app. */
export function notify(options: unknown, { window, manifest }: Shell): Promise<boolean> {
  if (!Notification.isSupported()) return Promise.resolve(false);
  const notification = (latest = new Notification(notificationText(options, manifest.name)));
  return new Promise((resolve) => {
    notification.on('show', () => resolve(true)).on('failed', () => resolve(false));
    // Not every desktop confirms, and macOS may first be asking the user.
    setTimeout(() => resolve(true), CONFIRMATION_MS);
    latest?.on('click', () => window.raise()).show();
  });
}
