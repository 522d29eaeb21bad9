import path from 'node:path';
import { isRecord, openStore } from '../../system/store.js';

/** By app id, then by capability or device key. */
type Table = Record<string, Record<string, boolean>>;

export interface Answers {
  get(appId: string, subject: string): boolean | undefined;
  set(appId: string, subject: string, isAllowed: boolean | undefined): void;
  of(appId: string): Record<string, boolean>;
  withdraw(appId: string): void;
}

/** What the user has allowed or refused each app. It holds for this launch if the disk refuses. */
export function openAnswers(userData: string): Answers {
  const store = openStore(path.join(userData, 'device-answers.json'), 1, isTable);
  const table = new Map(Object.entries(store.read() ?? {}));
  const of = (appId: string) => table.get(appId) ?? {};
  const replace = (appId: string, answers: Record<string, boolean>) =>
    void store.write(Object.fromEntries(table.set(appId, answers)));
  return {
    of,
    get: (appId, subject) => of(appId)[subject],
    set(appId, subject, isAllowed) {
      const { [subject]: _earlier, ...others } = of(appId);
      replace(appId, isAllowed === undefined ? others : { ...others, [subject]: isAllowed });
    },
    withdraw: (appId) => replace(appId, {}),
  };
}

const isTable = (value: unknown): value is Table =>
  isRecord(value) &&
  Object.values(value).every(
    (answers) => isRecord(answers) && Object.values(answers).every((a) => typeof a === 'boolean'),
  );
