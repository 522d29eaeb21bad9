import { once } from 'node:events';
import net from 'node:net';
import { LOOPBACK } from './port.js';

export interface Relay {
  port: number;
  close(): Promise<void>;
}

/** Serves a Unix socket on a loopback port: the way in to an app that has no network. */
export async function relayToSocket(port: number, socketPath: string): Promise<Relay> {
  const open = new Set<net.Socket>();
  const server = net.createServer({ noDelay: true }, (client) => {
    const upstream = net.connect(socketPath);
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
