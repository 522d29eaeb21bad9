import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { LOOPBACK } from '../port.js';
import { O_PATH } from './without-links.js';

export interface Relay {
  port: number;
  close(): Promise<void>;
}

/** Serves a Unix socket on a loopback port: the way in to an app that has no network. */
export async function relayToSocket(port: number, socketPath: string): Promise<Relay> {
  const open = new Set<net.Socket>();
  const server = net.createServer({ noDelay: true }, (client) => {
    const upstream = connectWithoutFollowing(socketPath);
    if (!upstream) return void client.destroy();
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ] as const) {
      open.add(from);
      from.pipe(to);
      from.on('error', () => to.destroy()).on('close', () => open.delete(from));
    }
  });
  await once(server.listen(port, LOOPBACK), 'listening');
  return {
    port: (server.address() as net.AddressInfo).port,
    async close() {
      for (const socket of open) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

/**
 * The app can write where its socket lies, and a link there would lead the relay to any socket of
 * the user's. Going through a descriptor also lifts the limit on the length of a socket's path.
 */
function connectWithoutFollowing(socketPath: string): net.Socket | undefined {
  let file: number;
  try {
    file = fs.openSync(socketPath, O_PATH | fs.constants.O_NOFOLLOW);
  } catch {
    return undefined;
  }
  const isSocket = fs.fstatSync(file).isSocket();
  const socket = isSocket ? net.connect(`/proc/self/fd/${file}`) : undefined;
  if (socket) socket.once('close', () => fs.closeSync(file));
  else fs.closeSync(file);
  return socket;
}
