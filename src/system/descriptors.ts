import fs from 'node:fs';
import path from 'node:path';
import { attempt } from './failure.js';

/** libuv needs a spare descriptor above each one that it replaces, and the limit may be 1024. */
const HIGHEST = 500;
/** How many unused descriptors to mask too, as another thread may open them before the fork. */
const UNOPENED = 24;

let nullDevice: number | undefined;

/**
 * The rest of a child's `stdio`, from descriptor 3 on. On Linux a child inherits Chromium's files
 * and sockets, and while it holds a renderer's socket, that renderer's crash goes unnoticed. Node
 * cannot close them in the child, so this puts the null device in their places.
 */
export function maskedDescriptors(
  command: string,
  { cwd = '/', keepPipes = false } = {},
): (number | 'ignore')[] {
  if (process.platform !== 'linux' || !process.versions.electron) return [];
  const mask = (nullDevice ??= fs.openSync('/dev/null', 'r'));
  const open = new Set(fs.readdirSync('/proc/self/fd').map(Number));
  // One of the unopened will be the pipe by which libuv learns why a program did not start.
  let unopened = isRunnable(command) && isRunnable(cwd) ? UNOPENED : 0;
  const stdio: (number | 'ignore')[] = [];
  for (let fd = 3; fd <= HIGHEST; fd++) {
    const isMasked = open.has(fd) ? !(keepPipes && isPipe(fd)) : unopened-- > 0;
    stdio.push(isMasked ? mask : 'ignore');
  }
  return stdio.slice(0, stdio.lastIndexOf(mask) + 1);
}

function isRunnable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return path.isAbsolute(file);
  } catch {
    return false;
  }
}

const isPipe = (fd: number) => attempt(() => fs.fstatSync(fd).isFIFO());
