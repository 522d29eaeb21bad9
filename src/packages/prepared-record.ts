import path from 'node:path';
import type { Candidate } from '../interpreters/find/candidates.js';
import type { Language } from '../shared/states.js';
import { statOf } from '../system/files.js';
import type { Folders } from '../system/folders.js';
import { isRecord, openStore } from '../system/store.js';

/** What the check of runtime and packages came to. */
export interface Provision {
  executable: string;
  libraries: string[];
  pandoc?: string;
  loginFolders: string[];
  readPaths: string[];
  /** It holds for as long as these files stay as they are. */
  evidence: string[];
}

export interface PreparedRecord {
  /** A hash of all that the app asked for at the time. */
  wishes: string;
  provision: Provision;
  stamps: string[];
}

export interface RuntimeChoice {
  /** The interpreter that last worked, with the version pin and the first on PATH at the time. */
  last?: Candidate & { picked: boolean; pin?: string; first?: string };
  askAgain?: boolean;
}

export interface RuntimeState {
  /** One for all apps of a suite, since they share a library. */
  choice: RuntimeChoice;
  /** By app id. */
  prepared: Partial<Record<string, PreparedRecord>>;
}

export function runtimeState(folders: Folders, language: Language) {
  const store = openStore(path.join(folders.userData, `runtime-${language}.json`), 1, isState);
  const read = (): RuntimeState => store.read() ?? { choice: {}, prepared: {} };
  return {
    read,
    update(change: (state: RuntimeState) => void): void {
      const state = read();
      change(state);
      store.write(state);
    },
  };
}

export function stampOf(file: string): string {
  const stat = statOf(file);
  return stat ? `${stat.size}:${stat.mtimeMs}` : 'absent';
}

export const stillHolds = (record: PreparedRecord, wishes: string): boolean =>
  record.wishes === wishes &&
  record.provision.evidence.every((file, i) => stampOf(file) === record.stamps[i]);

const isState = (value: unknown): value is RuntimeState =>
  isRecord(value) &&
  isRecord(value.choice) &&
  isRecord(value.prepared) &&
  Object.values(value.prepared).every(
    (record) =>
      isRecord(record) &&
      Array.isArray(record.stamps) &&
      isRecord(record.provision) &&
      Array.isArray(record.provision.evidence),
  );
