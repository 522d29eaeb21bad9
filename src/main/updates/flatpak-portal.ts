import { EventEmitter } from 'node:events';
import { Message, type Variant } from '@jellybrick/dbus-next';
import { TIMED_OUT, within } from '../../system/waiting.js';
import { connectToSessionBus } from '../session-bus.js';

const PORTAL = 'org.freedesktop.portal.Flatpak';
const PORTAL_PATH = '/org/freedesktop/portal/Flatpak';
const MONITOR = `${PORTAL}.UpdateMonitor`;
const SPAWN_LATEST_VERSION = 2;
const REPLY_MS = 30_000;

export type Details = Partial<Record<string, string | number>>;

interface Signals {
  UpdateAvailable: [Details];
  Progress: [Details];
}

/** Flatpak's portal, as far as updates need it. */
export async function connectToPortal() {
  const bus = await connectToSessionBus();
  const signals = new EventEmitter<Signals>();
  const broken = new Promise<never>((_, reject) => (bus as EventEmitter).on('error', reject));
  broken.catch(() => {});
  // The portal sends these to us alone, so they need no match rule.
  bus.on('message', ({ interface: from, member, body }) => {
    if (from !== MONITOR || (member !== 'UpdateAvailable' && member !== 'Progress')) return;
    const entries = Object.entries(body[0] as Record<string, Variant<string | number>>);
    signals.emit(member, Object.fromEntries(entries.map(([key, { value }]) => [key, value])));
  });

  async function call(path: string, member: string, signature: string, body: unknown[]) {
    const on = path === PORTAL_PATH ? PORTAL : MONITOR;
    const message = { destination: PORTAL, path, interface: on, member, signature, body };
    const reply = await within(REPLY_MS, Promise.race([bus.call(new Message(message)), broken]));
    if (reply === TIMED_OUT) throw new Error(`Flatpak's portal did not answer ${member}.`);
    return reply?.body[0];
  }

  return {
    signals,
    /** Gives the monitor's path. It reports for as long as it is open. */
    createMonitor: () => call(PORTAL_PATH, 'CreateUpdateMonitor', 'a{sv}', [{}]) as Promise<string>,
    update: (monitor: string) => call(monitor, 'Update', 'sa{sv}', ['', {}]),
    /** Also cancels an update. */
    close: (monitor: string) => call(monitor, 'Close', '', []),
    /** Runs a command in a new sandbox of the newest installed version. It outlives this one. */
    spawnLatest(command: string[]) {
      const bytes = (text: string) => Buffer.from(`${text}\0`);
      const body = [bytes('/'), command.map(bytes), {}, {}, SPAWN_LATEST_VERSION, {}];
      return call(PORTAL_PATH, 'Spawn', 'ayaaya{uh}a{ss}ua{sv}', body);
    },
  };
}
