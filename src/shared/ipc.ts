import type { Appearance } from './appearance.js';
import type { LifecycleState } from './states.js';

export const LIFECYCLE_SCHEME = 'shinydesk';
export const LIFECYCLE_ORIGIN = `${LIFECYCLE_SCHEME}://shell`;

/** What a lifecycle page may ask of the main process: each command with its arguments. */
export interface LifecycleCommands {
  /** The page listens now, and wants the current status. */
  subscribe: [];
  retry: [];
  quit: [];
  viewLogs: [];
  copyDetails: [];
  changeRuntime: [];
  openApp: [appId: string];
  backToLauncher: [];
  confirmPackages: [install: boolean];
  pickRuntime: [index: number];
}

export type LifecycleCommand = keyof LifecycleCommands;

export const COMMAND_CHANNEL = 'lifecycle:command';
export const STATUS_CHANNEL = 'lifecycle:status';

/** `window.lifecycle`, which exists on the lifecycle page alone. */
export type LifecycleBridge = {
  [C in Exclude<LifecycleCommand, 'subscribe'>]: (...args: LifecycleCommands[C]) => void;
} & {
  /** Calls the listener with the current state, then on each change. */
  onStatus(listener: (state: LifecycleState, appearance: Appearance) => void): void;
};
