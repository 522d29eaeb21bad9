import path from 'node:path';
import type { Candidate } from '../interpreters/find/candidates.js';
import type { Language } from '../shared/states.js';
import { stampOf } from '../system/files.js';
import type { Folders } from '../system/folders.js';
import { isRecord, openStore } from '../system/store.js';

/** The interpreter and the folders that an app is started with. */
export interface RuntimeSetup {
  executable: string;
  libraries: string[];
  pandoc?: string;
  loginFolders: string[];
  readPaths: string[];
}

/** A setup that has worked. These field names are stored, so they must stay as they are. */
export interface PreparedRecord {
  /** A digest of all that the app asked for at the time. */
  wishes: string;
  /** `evidence` lists the watched files: the setup is valid until one of them changes. */
  provision: RuntimeSetup & { evidence: string[] };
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

/** A file that appears or vanishes is a change too. */
export const watchStamp = (file: string): string => stampOf(file) ?? 'absent';

export const stillHolds = (record: PreparedRecord, needsDigest: string): boolean =>
  record.wishes === needsDigest &&
  record.provision.evidence.every((file, i) => watchStamp(file) === record.stamps[i]);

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
