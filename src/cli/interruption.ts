import { stopRequests } from './caller.js';

export const EXIT_INTERRUPTED = 130;
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Runs a command's work with a signal that Ctrl-C aborts. A second Ctrl-C ends it at once. */
export async function interruptibly(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const stop = () => controller.abort();
  let signals = 0;
  const interrupt = () => (++signals > 1 ? process.exit(EXIT_INTERRUPTED) : stop());
  for (const name of STOP_SIGNALS) process.on(name, interrupt);
  stopRequests.subscribe(stop);
  try {
    await work(controller.signal);
  } catch (error) {
    if (!controller.signal.aborted) throw error;
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, interrupt);
    stopRequests.unsubscribe(stop);
  }
  if (controller.signal.aborted) process.exitCode = EXIT_INTERRUPTED;
}
