import path from 'node:path';
import { protocol, session as sessions, type Session } from 'electron';
import { LIFECYCLE_SCHEME } from '../../shared/ipc.js';
import type { Installation } from '../launch/installation.js';
import { serveLifecycle } from '../lifecycle/assets.js';

/** Must be called before Electron is ready. */
export function registerLifecycleScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: LIFECYCLE_SCHEME, privileges: { standard: true, secure: true } },
  ]);
}

let session: Session | undefined;

/** The only session in which the scheme resolves, so no app's page can load a lifecycle page. */
export function lifecycleSession({ manifest, shellFolder }: Installation): Session {
  if (session) return session;
  session = sessions.fromPartition('lifecycle');
  const serve = (url: string) => serveLifecycle(url, manifest, path.join(shellFolder, 'renderer'));
  // This call is deprecated, but its successor loads Node's fetch, which delays the splash.
  if (typeof session.protocol.registerBufferProtocol === 'function') {
    session.protocol.registerBufferProtocol(LIFECYCLE_SCHEME, ({ url }, answer) => {
      void serve(url).then(answer);
    });
  } else {
    session.protocol.handle(LIFECYCLE_SCHEME, async ({ url }) => {
      const { statusCode: status, headers, data } = await serve(url);
      return new Response(data, { status, headers });
    });
  }
  return session;
}
