import { createHmac, randomBytes } from 'node:crypto';

/** The name is R Shiny's own, which checks it on static files too. */
export const SECRET_HEADER = 'Shiny-Shared-Secret';

export const newSecret = (): string => randomBytes(32).toString('hex');

let shellKey: string | undefined;

/** A launch's second secret, which the window never sends, and which the first does not reveal. */
export const shellSecretOf = (secret: string): string =>
  createHmac('sha256', (shellKey ??= newSecret()))
    .update(secret)
    .digest('hex');

/** What the shell's own requests carry. The routes of the launch scripts ask for both. */
export const shellHeaders = (secret: string): Record<string, string> => ({
  [SECRET_HEADER]: secret,
  'Shinydesk-Shell-Secret': shellSecretOf(secret),
});

/** Passes on a stream of text without the secret, even where a chunk ends in the middle of it. */
export function secretBlanker(secret: string, write: (text: string) => void) {
  let held = '';
  const writeAllBut = (length: number) => {
    if (length < held.length) write(held.slice(0, held.length - length));
    held = held.slice(held.length - length);
  };
  return {
    push(chunk: string): void {
      held = (held + chunk).replaceAll(secret, '[secret]');
      let length = Math.min(secret.length - 1, held.length);
      while (length > 0 && !held.endsWith(secret.slice(0, length))) length--;
      writeAllBut(length);
    },
    /** At the end of the stream, writes what was held back as a possible start of the secret. */
    flush: () => writeAllBut(0),
  };
}
