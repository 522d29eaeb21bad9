import { wordsOf, type DataOf, type Message, type MessageKey, type PlainKey } from './messages.js';

type KindOf<Key> = Key extends `failure.${infer Kind}` ? Kind : never;

/** The code of a cause, such as `runtime-missing`. The catalogue words it as `failure.<kind>`. */
export type FailureKind = KindOf<MessageKey>;

/** What went wrong, as data. The error view, the log and `verify` put it into words. */
export interface Failure {
  kind: FailureKind;
  data: NonNullable<Message['data']>;
  /** What to do next. */
  advice: Message;
  /** The tail of the output that explains it. It is for the author, and is not translated. */
  log?: string;
}

interface Details {
  /** By default, to try again and then tell the author. */
  advice?: PlainKey | Message;
  log?: string;
}

export function failure<Kind extends FailureKind>(
  kind: Kind,
  { advice = 'advice.retry-or-report', log, ...data }: Details & DataOf<`failure.${Kind}`>,
): Failure {
  return { kind, data, advice: typeof advice === 'string' ? { key: advice } : advice, log };
}

/** What happened, as a message. */
export const causeOf = ({ kind, data }: Failure): Message => ({
  key: `failure.${kind}`,
  data,
});

export const titleOf = (failed: Failure): string => wordsOf(causeOf(failed));

export const adviceOf = (failed: Failure): string => wordsOf(failed.advice);

/** A failure as plain text, for the log, the clipboard and the terminal. */
export const failureReport = (failed: Failure): string =>
  `${titleOf(failed)} ${adviceOf(failed)}${failed.log ? `\n\n${failed.log}` : ''}`;
