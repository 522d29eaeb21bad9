import type { AppSpec } from '../../config/manifest.js';
import type { Language } from '../../shared/states.js';

interface LaunchScript {
  /** In the `resources` folder. */
  file: string;
  /** What its server prints when the port is taken. */
  portTaken: RegExp;
  /** Settings that the interpreter reads only as it starts. The user's own values win. */
  env?(app: AppSpec): Record<string, string>;
  /** An app's files that the interpreter reads as it starts, which a spare one has not read. */
  startUpFiles?: RegExp;
}

const MANY_PACKAGES = 4;

export const LAUNCH_SCRIPTS: Record<Language, LaunchScript> = {
  r: {
    file: 'launch.R',
    portTaken: /createTcpServer: address already in use/,
    startUpFiles: /^\.(Rprofile|Renviron)/i,
    env: ({ dependencies }) => ({
      // Growing the heap in larger steps spares a full collection while Shiny loads.
      R_GC_MEM_GROW: '3',
      // Compiles only functions with loops: for the others it costs more than it saves.
      R_MIN_JIT_SCORE: '100000',
      // Such an app's heap grows this far anyway, and each step there is a full collection.
      ...(dependencies.packages.length >= MANY_PACKAGES && { R_NSIZE: '1500k' }),
    }),
  },
  python: {
    file: 'launch.py',
    portTaken: /error while attempting to bind on address/,
  },
};
