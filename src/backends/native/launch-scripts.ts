import type { Language } from '../../shared/states.js';

interface LaunchScript {
  /** In the `resources` folder. */
  file: string;
  /** What its server prints when the port is taken. */
  portTaken: RegExp;
  /** Settings that the interpreter reads only as it starts. The user's own values win. */
  env?: Record<string, string>;
}

export const LAUNCH_SCRIPTS: Record<Language, LaunchScript> = {
  r: {
    file: 'launch.R',
    portTaken: /createTcpServer: address already in use/,
    env: {
      // Growing the heap in larger steps spares a full collection while Shiny loads.
      R_GC_MEM_GROW: '3',
      // Compiles only functions with loops: for the others it costs more than it saves.
      R_MIN_JIT_SCORE: '100000',
    },
  },
  python: {
    file: 'launch.py',
    portTaken: /error while attempting to bind on address/,
  },
};
