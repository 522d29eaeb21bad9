import fs from 'node:fs';
import path from 'node:path';
import { runCommand } from '../../system/run-command.js';

const TIMEOUT_MS = 3000;
const WATCHER = 'org.kde.StatusNotifierWatcher';
const OBJECT = '/StatusNotifierWatcher';
const GET = 'org.freedesktop.DBus.Properties.Get';
const HAS_HOST = 'IsStatusNotifierHostRegistered';

// A desktop has at least one of these.
const BUS_QUERIES: [string, ...string[]][] = [
  ['gdbus', 'call', '-e', '-d', WATCHER, '-o', OBJECT, '-m', GET, WATCHER, HAS_HOST],
  [
    'dbus-send',
    '--print-reply',
    `--dest=${WATCHER}`,
    OBJECT,
    GET,
    `string:${WATCHER}`,
    `string:${HAS_HOST}`,
  ],
  ['busctl', '--user', 'get-property', WATCHER, OBJECT, WATCHER, HAS_HOST],
];

/**
 * Whether the user can see this process's tray icon; false when in doubt. Electron cannot tell,
 * and many Linux desktops, plain GNOME among them, have no tray.
 */
export async function isTrayIconShown(
  platform: NodeJS.Platform,
  env: NodeJS.ProcessEnv,
  resources: string,
): Promise<boolean> {
  if (platform !== 'linux') return true;
  if (await hasNotifierHost(env, resources)) return true;
  if (!env.DISPLAY) return false;
  const { hasEmbeddedWindow } = await import('./embedded-window.js');
  return hasEmbeddedWindow(env.DISPLAY, process.pid, TIMEOUT_MS);
}

/** The tray of today's desktops, which is a service on the session bus. */
async function hasNotifierHost(env: NodeJS.ProcessEnv, resources: string): Promise<boolean> {
  if (!hasSessionBus(env)) return false;
  for (const [command, ...args] of BUS_QUERIES) {
    const result = await runCommand(command, args, { env, resources, timeoutMs: TIMEOUT_MS });
    if (!result.error) return result.code === 0 && /\btrue\b/.test(result.stdout);
  }
  return false;
}

/** With no bus to ask, the tools would start one and leave it running. */
function hasSessionBus({
  DBUS_SESSION_BUS_ADDRESS: address,
  XDG_RUNTIME_DIR: folder,
}: NodeJS.ProcessEnv) {
  if (address) return !/^(disabled|autolaunch):/.test(address);
  return folder !== undefined && fs.existsSync(path.join(folder, 'bus'));
}
