import { createHash } from 'node:crypto';
import path from 'node:path';
import getPort, { clearLockedPorts } from 'get-port';
import { DEFAULT_PORT } from '../config/default-port.js';
import { stateFolder } from '../system/folders.js';
import { isRecord, openStore } from '../system/store.js';
import type { StartContext } from './backend.js';

export const LOOPBACK = '127.0.0.1';

interface KeptPort {
  /** The one that the app asks for first. */
  port: number;
  /** `server.port` at the time, so that a changed setting takes effect. */
  preferred: number;
  /** The port whose origin holds the page's storage, where that is not `port`. */
  storage?: number;
}

// Chromium refuses to load pages from these.
const UNSAFE_PORTS = new Set([
  1719, 1720, 1723, 2049, 3659, 4045, 4190, 5060, 5061, 6000, 6566, 6665, 6666, 6667, 6668, 6669,
  6679, 6697, 10080,
]);

/** The app's own port. When that is busy, another is used for this launch only. */
export async function choosePort(appId: string, context: StartContext): Promise<number> {
  const userData = stateFolder(context.folders);
  const { server, desktop } = context.manifest.config;
  const preferred = server.port;
  const kept = storeOf(userData).read()?.[appId];
  // Version 0.1.0 kept the first port that was free. It stays, unless the author counts on another.
  const isCountedOn = preferred !== DEFAULT_PORT || desktop.allowed_origins.length > 0;
  const stays = kept?.preferred === preferred && !(isCountedOn && isLoadable(preferred));
  const wanted = stays ? kept.port : preferred;
  // get-port holds back a port that it handed out lately, which would move a restarted app.
  clearLockedPorts();
  const candidates = [wanted, sparePort(userData, appId)].filter(isLoadable);
  const port = await getPort({ host: LOOPBACK, port: candidates });
  if (port !== wanted) context.log.warn(`Port ${wanted} cannot be used; taking ${port}.`);
  if (kept?.port !== wanted || kept.preferred !== preferred) {
    keep(userData, appId, { port: wanted, preferred, storage: storageOf(kept) ?? port });
  }
  return port;
}

/** The port is part of the page's origin, and Chromium keeps localStorage by origin. */
export const storagePort = (userData: string, appId: string): number | undefined =>
  storageOf(storeOf(userData).read()?.[appId]);

export function noteStoragePort(userData: string, appId: string, storage: number): void {
  const kept = storeOf(userData).read()?.[appId];
  if (kept) keep(userData, appId, { ...kept, storage });
}

const storageOf = (kept?: KeptPort) => kept?.storage ?? kept?.port;

const storeOf = (userData: string) => openStore(path.join(userData, 'ports.json'), 1, isPortTable);

function keep(userData: string, appId: string, kept: KeptPort): void {
  const store = storeOf(userData);
  const storage = kept.storage === kept.port ? undefined : kept.storage;
  store.write({ ...store.read(), [appId]: { ...kept, storage } });
}

/** The same at each launch, so that caches are of use there. It lies below the ephemeral ports. */
const sparePort = (userData: string, appId: string) =>
  11_000 + (createHash('sha256').update(`${userData}/${appId}`).digest().readUInt32BE() % 9000);

const isLoadable = (port: number) => port >= 1024 && !UNSAFE_PORTS.has(port);

const isPort = (port: unknown) =>
  Number.isInteger(port) && Number(port) > 0 && Number(port) <= 65_535;

function isPortTable(value: unknown): value is Record<string, KeptPort> {
  return (
    isRecord(value) &&
    Object.values(value).every(
      (kept) => isRecord(kept) && isPort(kept.port) && isPort(kept.storage ?? kept.port),
    )
  );
}
