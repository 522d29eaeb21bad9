import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { DEFAULT_PORT } from '../../src/config/default-port.js';
import type { Config } from '../../src/config/schema.js';
import { attempt } from '../../src/system/failure.js';
import { isRecord, openStore } from '../../src/system/store.js';

// Above the apps' spare ports and the release's, and below those that the system hands out.
const FIRST = 25_000;
const COUNT = 3000;

function listen(port: number): Promise<net.Server | undefined> {
  const server = net.createServer().listen(port, '127.0.0.1').unref();
  return once(server, 'listening').then(
    () => server,
    () => undefined,
  );
}

export type OwnPort = Awaited<ReturnType<typeof reservePort>>;

/** A free port that no other test gets, in any process: its holder listens on a twin of it. */
export async function reservePort() {
  for (let step = 0; step < COUNT; step++) {
    const port = FIRST + ((process.pid + step) % COUNT);
    const twin = await listen(port + COUNT);
    const probe = twin && (await listen(port));
    if (twin && probe) {
      await once(probe.close(), 'close');
      return { port, release: () => void twin.close() };
    }
    twin?.close();
  }
  throw new Error(`No port from ${FIRST} on is free.`);
}

/**
 * Has the apps find `port` in their data folder, as one that they took earlier in place of the
 * default. An author's own choice is left alone, and so is all that an app or a test has stored.
 */
export function rememberPort(port: number, dataFolder: string, config: Config): void {
  if (config.server.port !== DEFAULT_PORT || config.desktop.allowed_origins.length > 0) return;
  const file = path.join(dataFolder, 'ports.json');
  const store = openStore(file, 1, isRecord);
  const kept = fs.existsSync(file) ? store.read() : {};
  const ids = [config.app.slug, ...config.apps.map(({ id }) => id)];
  if (!kept || ids.every((id) => id in kept)) return;
  attempt(() => fs.mkdirSync(dataFolder, { recursive: true, mode: 0o700 }));
  const own = ids.map((id) => [id, { port, preferred: DEFAULT_PORT }]);
  store.write({ ...Object.fromEntries(own), ...kept });
}
