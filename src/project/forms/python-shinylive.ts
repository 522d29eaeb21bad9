import path from 'node:path';
import { reachableImports } from '../needs/python-imports/reach.js';
import { foldersDownTo, peek, relativePath } from './files.js';
import { ownFolder, type AppOf } from './form.js';
import { pythonOutline } from './python-outline.js';

type PythonApp = AppOf<{ kind: string; file: string; object?: string }>;

/** Where a launch looks for the project's own modules, the nearest first. */
export const moduleFolders = (app: AppOf, root: string): string[] =>
  foldersDownTo(app, root)
    .toReversed()
    .flatMap((dir) => [dir, path.join(dir, 'src')]);

/** Shinylive takes `app` from an app.py at the top of its files, and finds modules only there. */
export function pythonShinyliveFiles(app: PythonApp): Record<string, string> | string {
  const { file, object = 'app' } = app.entry;
  const top = ownFolder(app);
  const entry = path.join(top, file);
  const source = peek(entry);
  const { holds, isUsual } = pythonOutline(source);
  if (holds === 'host')
    return `${file} mounts Shiny in another web app, and Shinylive runs only Shiny's own`;
  if (object !== 'app' || (holds && !isUsual))
    return `Shinylive needs a line "app = App(...)" at the top level of ${file}`;
  const { own } = reachableImports([entry], [top, ...moduleFolders(app, app.dir)]);
  // An app that sets its own search path does so in a browser too.
  const lost = own.find(({ home, isRelative, file: from }) =>
    isRelative
      ? from === entry && (home !== top || path.dirname(entry) !== top)
      : home !== top && !source.includes('sys.path'),
  );
  if (!lost) return { 'app.py': file };
  const place = `${relativePath(app.dir, lost.file)}:${lost.line}`;
  const module = /^\.+$/.test(lost.module) ? 'from its own package' : lost.module;
  return `${place} imports ${module}, and Shinylive finds only the modules beside an app.py`;
}
