import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { isRecord } from '../../system/store.js';
import { placeOf } from './app-link.js';

/** What a launch asks for. A second launch hands its request to the first. */
export interface LaunchRequest {
  appId?: string;
  files: string[];
  /** To a page of the app, such as a bookmark's. */
  link?: string;
}

/** `args` comes without the executable. */
export function parseLaunchRequest(args: string[], cwd: string): LaunchRequest {
  const request: LaunchRequest = { files: [] };
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--app') request.appId = rest.shift();
    else if (arg.startsWith('--app=')) request.appId = arg.slice('--app='.length);
    else if (placeOf(arg)) request.link = arg;
    else if (!arg.startsWith('-')) request.files.push(...existingFile(arg, cwd));
  }
  return request;
}

export const isLaunchRequest = (value: unknown): value is LaunchRequest =>
  isRecord(value) &&
  (value.appId === undefined || typeof value.appId === 'string') &&
  (value.link === undefined || typeof value.link === 'string') &&
  Array.isArray(value.files) &&
  value.files.every((file) => typeof file === 'string');

// Linux file managers pass addresses, the others paths.
function existingFile(arg: string, cwd: string): string[] {
  try {
    const file = arg.startsWith('file://') ? fileURLToPath(arg) : path.resolve(cwd, arg);
    return fs.statSync(file).isFile() ? [file] : [];
  } catch {
    return [];
  }
}
