import type { Translation } from './messages.js';

export const FIND_CHANNEL = 'find';

export type FindRequest =
  { action: 'search'; text: string } | { action: 'next' | 'previous' | 'close' };

export type FindNews =
  | { kind: 'opened'; text: string; translation?: Translation }
  | { kind: 'matches'; current: number; total: number };

/** `window.findBar`, which exists on the find bar's page alone. */
export interface FindBridge {
  ask(request: FindRequest): void;
  listen(listener: (news: FindNews) => void): void;
}
