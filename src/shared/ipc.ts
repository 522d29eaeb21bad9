import type { Appearance } from './appearance.js';
import type { Translation } from './messages.js';
import type { LifecycleState } from './states.js';

export const LIFECYCLE_SCHEME = 'shinydesk';
export const LIFECYCLE_ORIGIN = `${LIFECYCLE_SCHEME}://shell`;

const isString = (value: unknown) => typeof value === 'string';
const isBoolean = (value: unknown) => typeof value === 'boolean';
const isInteger = (value: unknown): value is number => Number.isInteger(value);

/** What a lifecycle page may ask of the main process, with a check for each argument. */
export const COMMANDS = {
  /** The page listens now, and wants the current status. */
  subscribe: [],
  retry: [],
  quit: [],
  viewLogs: [],
  copyDetails: [],
  changeRuntime: [],
  openApp: [isString],
  backToLauncher: [],
  confirmPackages: [isBoolean],
  pickRuntime: [isInteger],
} as const;

type Command = keyof typeof COMMANDS;
type Checked<Checks> = Checks extends readonly [(value: unknown) => value is infer T] ? [T] : [];
export type Commands = { [C in Command]: (...args: Checked<(typeof COMMANDS)[C]>) => void };

export function isCommandMessage(message: unknown[]): message is [Command, ...unknown[]] {
  const [command, ...args] = message;
  if (!isString(command) || !Object.hasOwn(COMMANDS, command)) return false;
  const checks: readonly ((value: unknown) => boolean)[] = COMMANDS[command as Command];
  return args.length === checks.length && checks.every((fits, index) => fits(args[index]));
}

export const COMMAND_CHANNEL = 'lifecycle:command';
export const STATUS_CHANNEL = 'lifecycle:status';

/** `window.lifecycle`, which exists on the lifecycle page alone. */
export type LifecycleBridge = Commands & {
  /** Calls the listener with the current state, then on each change. */
  onStatus(
    listener: (state: LifecycleState, appearance: Appearance, translation?: Translation) => void,
  ): void;
};
