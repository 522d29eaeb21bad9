import path from 'node:path';
import { Message, MessageType, sessionBus } from '@jellybrick/dbus-next';
import { expect } from '@playwright/test';
import type { Desk } from '../support/desk.js';
import { root } from '../support/paths.js';

/** The signature and the values of each reply that is not empty. */
const REPLIES: Record<string, [string, unknown[]]> = {
  GetServerInformation: ['ssss', ['test', 'test', '1', '1.2']],
  GetCapabilities: ['as', [['body']]],
  Notify: ['u', [1]],
};
const SERVICES = ['org.freedesktop.Notifications', 'org.freedesktop.FileManager1'];

/** Gives the desk a session bus with a notification server and a file manager, which only record. */
export async function useSessionBus(desk: Desk) {
  const address = `unix:path=${desk.folder}/bus`;
  desk.env.DBUS_SESSION_BUS_ADDRESS = address;
  const config = `--config-file=${path.join(root, 'e2e', 'desktop', 'bus.conf')}`;
  const daemon = desk.start('dbus-daemon', [config, `--address=${address}`, '--print-address']);
  await expect.poll(() => daemon.stdout).toContain(address);

  const bus = sessionBus({ busAddress: address }).on('error', () => {});
  const heard: string[] = [];
  bus.addMethodHandler((call: Message) => {
    if (call.type !== MessageType.METHOD_CALL || !SERVICES.includes(call.interface)) return false;
    heard.push(
      [call.member, ...call.body.flat().filter((each) => typeof each === 'string')].join(),
    );
    bus.send(Message.newMethodReturn(call, ...(REPLIES[call.member] ?? ['', []])));
    return true;
  });
  for (const name of SERVICES) await bus.requestName(name, 0);

  return {
    /** One line for each call: its name and its texts. */
    heard: () => heard.join('\n'),
    /** Starts GNOME's real keychain, unlocked. */
    async startKeychain(): Promise<void> {
      const flags = ['--foreground', '--unlock', '--components=secrets'];
      desk.start('gnome-keyring-daemon', flags).child.stdin!.end('login password');
      const question = { destination: 'org.freedesktop.secrets', path: '/', member: 'Ping' };
      const ping = new Message({ ...question, interface: 'org.freedesktop.DBus.Peer' });
      await expect(() => bus.call(ping)).toPass();
    },
  };
}
