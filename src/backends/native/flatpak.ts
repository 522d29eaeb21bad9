import fs from 'node:fs';
import path from 'node:path';
import { EXTENSIONS_FOLDER, ownFlatpak } from '../../system/confinement.js';
import { namesIn } from '../../system/files.js';
import { joinPaths, splitPaths } from '../../system/search-path.js';
import type { StartContext } from '../backend.js';

/** Inside the app's Flatpak, adds the `R` and `python` folders of each installed extension. */
export function withFlatpakExtensions(context: StartContext): StartContext {
  if (!ownFlatpak(context.folders.resources)) return context;
  const point = path.join('/app', EXTENSIONS_FOLDER);
  const extend = (list: string | undefined, language: string) =>
    joinPaths([
      ...splitPaths(list),
      ...namesIn(point)
        .map((name) => path.join(point, name, language))
        .filter((folder) => fs.existsSync(folder)),
    ]);
  const env = {
    ...context.env,
    SHINYDESK_EXTRA_R_LIBS: extend(context.env.SHINYDESK_EXTRA_R_LIBS, 'R'),
    SHINYDESK_EXTRA_PYTHON_PATH: extend(context.env.SHINYDESK_EXTRA_PYTHON_PATH, 'python'),
  };
  return { ...context, env };
}

/**
 * The file portal gives a path below the host's runtime folder. Inside a Flatpak that folder may
 * be somewhere else, so this gives the path that works there.
 */
export function documentPath(picked: string, env: NodeJS.ProcessEnv): string {
  const document = /\/doc\/[\w-]+\/.+/s.exec(picked)?.[0];
  if (!document || !env.XDG_RUNTIME_DIR || fs.existsSync(path.dirname(picked))) return picked;
  return path.join(env.XDG_RUNTIME_DIR, document);
}
