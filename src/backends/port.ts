import path from 'node:path';
import getPort, { clearLockedPorts } from 'get-port';
import { isRecord, openStore } from '../system/store.js';
import type { StartContext } from './backend.js';

export const LOOPBACK = '127.0.0.1';

interface KeptPort {
  port: number;
  /** `server.port` at the time, so that a changed setting takes effect. */
  preferred: number;
}

// Chromium refuses to load pages from these.
const UNSAFE_PORTS = new Set([
  1719, 1720, 1723, 2049, 3659, 4045, 4190, 5060, 5061, 6000, 6566, 6665, 6666, 6667, 6668, 6669,
  6679, 6697, 10080,
]);

/**
 * The port is part of the page's origin, so an app keeps the one that it first had, and with it
 * its localStorage. When that port is busy, another is used for this launch only.
 */
export async function choosePort(appId: string, context: StartContext): Promise<number> {
  const store = openStore(path.join(context.folders.userData, 'ports.json'), 1, isPortTable);
  const table = store.read() ?? {};
  const preferred = context.manifest.config.server.port;
  const kept = table[appId]?.preferred === preferred ? table[appId]?.port : undefined;
  const wanted = kept ?? preferred;
  // get-port holds back a port that it handed out lately, which would move a restarted app.
  clearLockedPorts();
  const port = await getPort({ host: LOOPBACK, port: isLoadable(wanted) ? wanted : undefined });
  if (port !== wanted) context.log.warn(`Port ${wanted} cannot be used; taking ${port}.`);
  if (kept === undefined) store.write({ ...table, [appId]: { port, preferred } });
  return port;
}

const isLoadable = (port: number) => port >= 1024 && !UNSAFE_PORTS.has(port);

function isPortTable(value: unknown): value is Record<string, KeptPort> {
  return (
    isRecord(value) &&
    Object.values(value).every(
      (kept) => isRecord(kept) && Number.isInteger(kept.port) && Number(kept.port) <= 65_535,
    )
  );
}
