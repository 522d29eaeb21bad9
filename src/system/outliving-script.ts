import { spawn, type ChildProcessByStdio } from 'node:child_process';
import type { Writable } from 'node:stream';
import { maskedDescriptors } from './descriptors.js';

const SHELL = '/bin/sh';

/** Starts a script that survives this process, and learns of its end when standard input closes. */
export const startOutlivingScript = (script: string, args: string[], env: NodeJS.ProcessEnv) =>
  spawn(SHELL, [script, ...args], {
    env,
    // Its own process group lets it survive whatever kills us, and `/` is never removed under it.
    cwd: '/',
    detached: true,
    // An AppImage, and the script in it, stays mounted for as long as some process holds its pipe.
    stdio: ['pipe', 'ignore', 'ignore', ...maskedDescriptors(SHELL, { keepPipes: true })],
  }) as ChildProcessByStdio<Writable, null, null>;
