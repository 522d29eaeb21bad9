import fs from 'node:fs';
import path from 'node:path';
import { TIMED_OUT, within } from '../../system/waiting.js';

const TIMEOUT_MS = 3000;
const WATCHER = 'org.kde.StatusNotifierWatcher';

/**
 * Whether the user can see this process's tray icon; false when in doubt. Electron cannot tell,
 * and many Linux desktops, plain GNOME among them, have no tray.
 */
export async function isTrayIconShown(
  platform: NodeJS.Platform,
  env: NodeJS.ProcessEnv,
): Promise<boolean> {
  if (platform !== 'linux') return true;
  if (hasSessionBus(env) && (await hasNotifierHost().catch(() => false))) return true;
  if (!env.DISPLAY) return false;
  const { hasEmbeddedWindow } = await import('./embedded-window.js');
  return hasEmbeddedWindow(env.DISPLAY, process.pid, TIMEOUT_MS);
}

/** The tray of today's desktops, which is a service on the session bus. */
async function hasNotifierHost(): Promise<boolean> {
  const { Message } = await import('@jellybrick/dbus-next');
  const bus = await (await import('../session-bus.js')).connectToSessionBus();
  const question = new Message({
    destination: WATCHER,
    path: '/StatusNotifierWatcher',
    interface: 'org.freedesktop.DBus.Properties',
    member: 'Get',
    signature: 'ss',
    body: [WATCHER, 'IsStatusNotifierHostRegistered'],
  });
  const reply = await within(TIMEOUT_MS, bus.call(question)).finally(() => bus.disconnect());
  return reply !== TIMED_OUT && (reply?.body[0] as { value?: unknown })?.value === true;
}

function hasSessionBus(env: NodeJS.ProcessEnv): boolean {
  const { DBUS_SESSION_BUS_ADDRESS: address, XDG_RUNTIME_DIR: folder } = env;
  if (address) return !/^(disabled|autolaunch):/.test(address);
  return folder !== undefined && fs.existsSync(path.join(folder, 'bus'));
}
