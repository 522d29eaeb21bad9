import type { Backend } from '../backend.js';
import { nativeBackend } from './start.js';

const backend = nativeBackend({
  name: 'R',
  script: 'launch.R',
  portTaken: /createTcpServer: address already in use/,
});

// R reads these only as it starts. The user's own values win.
const QUICK_START = {
  // Growing the heap in larger steps spares a full collection while Shiny loads.
  R_GC_MEM_GROW: '3',
  // Compiles only functions with loops: for the others it costs more than it saves.
  R_MIN_JIT_SCORE: '100000',
};

export const nativeRBackend: Backend = {
  start: (app, context) =>
    backend.start(app, { ...context, env: { ...QUICK_START, ...context.env } }),
};
