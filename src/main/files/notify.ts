import { Notification } from 'electron';
import type { Shell } from '../shell.js';
import { notificationText } from './bridge-options.js';

/** A notification that is garbage-collected loses its click handler. */
let latest: Notification | undefined;

/** False where the desktop shows no notifications. */
export function notify(options: unknown, { window, manifest }: Shell): boolean {
  if (!Notification.isSupported()) return false;
  latest = new Notification(notificationText(options, manifest.name));
  latest.on('click', () => window.raise()).show();
  return true;
}
