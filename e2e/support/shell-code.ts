import type { ElectronApplication } from '@playwright/test';

/**
 * The inspector runs code in the middle of the shell's own, as no event does, and loses an answer
 * if garbage is collected just then. So code waits for its turn, and the shell keeps its answer.
 */
export function codeSender(electron: ElectronApplication) {
  const evaluate = electron.evaluate.bind(electron);
  let count = 0;
  return (run: unknown, arg: unknown) => {
    const call = { id: count++, code: String(run), arg };
    const read = (): Promise<never> =>
      evaluate(answerOnce, call).catch((error: Error) => {
        if (!error.message.includes('garbage collected')) throw error;
        return read();
      });
    return read;
  };
}

/** Runs in the shell. */
function answerOnce(modules: unknown, call: { id: number; code: string; arg: unknown }) {
  const kept = globalThis as { answers?: Promise<never>[] };
  return ((kept.answers ??= [])[call.id] ??= new Promise(setImmediate).then(
    // oxlint-disable-next-line no-eval -- Playwright sends the function as text too.
    () => (0, eval)(`(${call.code})`)(modules, call.arg) as never,
  ));
}
