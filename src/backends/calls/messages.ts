import { timingSafeEqual } from 'node:crypto';
import { attempt } from '../../system/failure.js';
import { isRecord } from '../../system/store.js';
import type { RunningApp } from '../backend.js';

export const MAX_REQUEST_BYTES = 64 * 1024;

export type CallResult = null | boolean | number | string | string[];

/** The server that a call comes from. */
export interface Caller extends Pick<RunningApp, 'grantPath'> {
  /** In a sandbox or a container. Its paths mean nothing here, and it is not to be trusted. */
  isConfined: boolean;
  /** Its temporary folder, which goes when it does. */
  scratch?: string;
}

export interface ServerCall extends Caller {
  name: string;
  /** Unchecked. Each call checks its own. */
  args: Record<string, unknown>;
  /** A plain file that came with the call. The app may still be writing to it. */
  attachment?: string;
}

/** What it throws becomes an error in R or Python. */
export type AnswerCall = (call: ServerCall) => Promise<CallResult>;

/** A request is the JSON `{key, name, args}`. */
export function parseRequest(request: string, key: string): Pick<ServerCall, 'name' | 'args'> {
  const parsed = attempt((): unknown => JSON.parse(request));
  if (!isRecord(parsed)) throw new Error('The call is not a JSON object.');
  const [given, expected] = [Buffer.from(textOf(parsed.key)), Buffer.from(key)];
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) {
    throw new Error("The call lacks this launch's key.");
  }
  const { name, args } = parsed;
  if (typeof name !== 'string' || !/^\w{1,64}$/.test(name) || !isRecord(args)) {
    throw new Error('A call needs a name and named arguments.');
  }
  return { name, args };
}

const textOf = (value: unknown) => (typeof value === 'string' ? value : '');

/** An answer is its type and then its values, each ended by NUL. Base R cannot read JSON. */
export function encodeAnswer(result: CallResult | Error): string {
  return fieldsOf(result)
    .map((field) => `${field.replaceAll('\0', '')}\0`)
    .join('');
}

function fieldsOf(result: CallResult | Error): string[] {
  if (result === null) return ['null'];
  if (result instanceof Error) return ['error', result.message];
  return Array.isArray(result) ? ['list', ...result] : [typeof result, String(result)];
}
