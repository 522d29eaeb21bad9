import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { spawnGuarded } from '../system/guarded-process.js';
import { scratchPath } from '../system/scratch.js';
import { deferred, within } from '../system/waiting.js';

export interface Display {
  /** Points a program at it. */
  env: Record<string, string>;
  close(): Promise<void>;
}

export const hasDisplay = (env = process.env, platform = process.platform): boolean =>
  platform !== 'linux' || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);

/** Starts an X server with no screen, which only the holder of its cookie can reach. */
export async function startVirtualDisplay(
  resources: string,
  flags: string[] = [],
): Promise<Display> {
  const scratch = scratchPath();
  const authority = path.join(scratch, 'Xauthority');
  fs.mkdirSync(scratch, { mode: 0o700 });
  fs.writeFileSync(authority, cookieEntry());
  const number = deferred<string>();
  const args = ['-displayfd', '1', '-auth', authority, '-nolisten', 'tcp', '-noreset'];
  const server = spawnGuarded('Xvfb', [...args, ...flags, '-screen', '0', '1600x1000x24'], {
    resources,
    scratch,
    onOutput: (text, stream) => stream === 'stdout' && number.resolve(text.trim()),
  });
  const started = await Promise.race([number.promise, server.exited]);
  if (typeof started !== 'string') {
    throw new Error(
      started.error
        ? 'There is no display, and Xvfb is not installed. On Debian or Ubuntu: sudo apt-get install xvfb'
        : `There is no display, and Xvfb did not start:\n${started.output}`,
    );
  }
  return {
    // From version 38 on, Electron picks Wayland by the session's type, whatever DISPLAY says.
    env: { DISPLAY: `:${started}`, XAUTHORITY: authority, XDG_SESSION_TYPE: 'x11' },
    async close() {
      server.interrupt();
      await within(3000, server.exited);
      await server.kill();
    },
  };
}

/** One Xauthority record for any host and display: a family, then four counted fields. */
function cookieEntry(): Buffer {
  const fields = [
    ...['', '', 'MIT-MAGIC-COOKIE-1'].map((text) => Buffer.from(text)),
    randomBytes(16),
  ];
  const counted = fields.flatMap((field) => [Buffer.from([0, field.length]), field]);
  return Buffer.concat([Buffer.from([0xff, 0xff]), ...counted]);
}
