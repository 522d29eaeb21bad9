import type { LifecycleCommand, LifecycleCommands } from '../../shared/ipc.js';

type Shape = ((value: unknown) => boolean)[];

const SHAPES: Record<LifecycleCommand, Shape> = {
  subscribe: [],
  retry: [],
  quit: [],
  viewLogs: [],
  copyDetails: [],
  changeRuntime: [],
  openApp: [(id) => typeof id === 'string'],
  backToLauncher: [],
  confirmPackages: [(install) => typeof install === 'boolean'],
  pickRuntime: [Number.isInteger],
};

export type CommandMessage = {
  [C in LifecycleCommand]: [command: C, ...args: LifecycleCommands[C]];
}[LifecycleCommand];

export function isCommandMessage(message: unknown[]): message is CommandMessage {
  const [command, ...args] = message;
  if (typeof command !== 'string' || !Object.hasOwn(SHAPES, command)) return false;
  const shape = SHAPES[command as LifecycleCommand];
  return args.length === shape.length && shape.every((fits, index) => fits(args[index]));
}
