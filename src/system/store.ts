import fs from 'node:fs';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { attempt } from './failure.js';
import { whenFree } from './moving.js';

export interface Store<T> {
  /** Undefined when the file is absent, damaged, or of another format version. */
  read(): T | undefined;
  /** False when the disk refused. What was stored before then stays whole. */
  write(value: T): boolean;
}

/** A small versioned JSON file whose loss must never keep an app from starting. */
export function openStore<T>(
  file: string,
  formatVersion: number,
  isValid: (value: unknown) => value is T,
  mode?: number,
): Store<T> {
  return {
    read() {
      return attempt(() => {
        const stored: unknown = JSON.parse(fs.readFileSync(file, 'utf8'));
        if (!isRecord(stored) || stored.formatVersion !== formatVersion) return undefined;
        return isValid(stored.value) ? stored.value : undefined;
      });
    },
    write(value) {
      try {
        fs.mkdirSync(path.dirname(file), { recursive: true });
        const json = JSON.stringify({ formatVersion, value }, null, 2);
        whenFree(() => writeFileAtomic.sync(file, json, { mode }), 500);
        return true;
      } catch {
        return false;
      }
    },
  };
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
