import type { CallResult, ServerCall } from '../../backends/calls/messages.js';
import type { AppSpec } from '../../config/manifest.js';
import type { Shell } from '../shell.js';

export interface Call extends ServerCall {
  shell: Shell;
  app: AppSpec;
  /** Aborted once the app is told to stop. */
  signal: AbortSignal;
}

/** One thing that server code may ask of the shell. */
export interface CallEntry {
  /** Checks `call.args`, and minds `call.isConfined`. What it throws is an error in the app. */
  run(call: Call): CallResult | Promise<CallResult>;
  /** For a call that involves the user: the answer under `verify`, where there is none. */
  unattended?: CallResult;
}

/** An argument that must be text. */
export function textArgument({ name, args }: Call, key: string): string {
  const value = args[key];
  if (typeof value === 'string' && value !== '' && !value.includes('\0')) return value;
  throw new Error(`${name} needs some text as its ${key}.`);
}

/** An argument that may be left out. One for the user's eyes is cut to one line of some length. */
export function labelArgument(call: Call, key: string, length = 200): string | undefined {
  if ((call.args[key] ?? '') === '') return undefined;
  return textArgument(call, key)
    .replaceAll(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ')
    .slice(0, length);
}

/** Keeps something for each run of an app. A run's signal is its own, and ends with it. */
export function perRun<T>(make: (call: Call) => T): (call: Call) => T {
  const made = new WeakMap<AbortSignal, T>();
  return (call) => {
    if (!made.has(call.signal)) made.set(call.signal, make(call));
    return made.get(call.signal)!;
  };
}
