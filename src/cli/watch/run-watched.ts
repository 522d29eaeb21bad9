import type { Manifest } from '../../config/manifest.js';
import type { Change } from '../../shared/watching.js';
import { messageOf } from '../../system/failure.js';
import { watchSource } from './source-changes.js';

/** A project that is ready to open. */
export interface Prepared {
  manifest: Manifest;
  open(signal: AbortSignal, onStart?: (tell: (change: Change) => void) => void): Promise<number>;
}

/**
 * Keeps the window up with the author's edits until it is closed, and gives its exit code. New code
 * restarts the app in the window. A new config or list of packages takes a new window.
 */
export async function runWatched(
  first: Prepared,
  prepare: () => Promise<Prepared>,
  signal: AbortSignal,
): Promise<number> {
  const nextChange = watchSource(first.manifest.root, first.manifest.config.app.exclude);

  /** Resolves with a project that the open window cannot show. */
  async function follow(shown: Manifest, tell: (change: Change) => void, until: AbortSignal) {
    for (;;) {
      await nextChange(until);
      try {
        const next = await prepare();
        if (JSON.stringify(next.manifest) !== JSON.stringify(shown)) return next;
        console.error('A file has changed. Reloading.');
        tell({ type: 'shinydesk:change' });
      } catch (error) {
        until.throwIfAborted();
        console.error(messageOf(error));
        tell({ type: 'shinydesk:change', problem: messageOf(error) });
      }
    }
  }

  for (let current = first; ;) {
    const window = new AbortController();
    const until = AbortSignal.any([signal, window.signal]);
    let following: Promise<Prepared | undefined> | undefined;
    const code = await current.open(until, (tell) => {
      following = follow(current.manifest, tell, until)
        .catch(() => undefined)
        .finally(() => window.abort());
    });
    const wasClosed = !window.signal.aborted;
    window.abort();
    const next = await following;
    if (wasClosed || !next || signal.aborted) return code;
    console.error('The settings or the packages have changed. Opening the app anew.');
    current = next;
  }
}
