import path from 'node:path';
import { protocol, session as sessions, type Session } from 'electron';
import { LIFECYCLE_SCHEME } from '../../shared/ipc.js';
import type { Installation } from '../installation.js';
import { serveLifecycle } from '../lifecycle-assets.js';

/** Must be called before Electron is ready. */
export function registerLifecycleScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: LIFECYCLE_SCHEME, privileges: { standard: true, secure: true } },
  ]);
}

/** The only session in which the scheme resolves, so no app's page can load a lifecycle page. */
export function lifecycleSession({ manifest, shellFolder }: Installation): Session {
  const session = sessions.fromPartition('lifecycle');
  if (!session.protocol.isProtocolHandled(LIFECYCLE_SCHEME)) {
    const pages = path.join(shellFolder, 'renderer');
    session.protocol.handle(LIFECYCLE_SCHEME, ({ url }) => serveLifecycle(url, manifest, pages));
  }
  return session;
}
