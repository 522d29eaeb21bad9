import path from 'node:path';
import { findFile, findName, isFile, namesIn } from '../../system/files.js';
import { enclosingPackage } from './enclosing-package.js';
import { autoloadedFiles, inOwnFolder, peek, statedFile } from './files.js';
import { ownFolder, type AppForm, type AppOf, type Start } from './form.js';
import { callsAny, MAKES_APP, outlineOf, RUNS_APP } from './r-outline.js';

interface PairEntry {
  kind: 'ui-server';
  ui: string;
  server: string;
}

const HTML_UI = 'www/index.html';

/** `server.R`, with `ui.R` or a page of plain HTML. */
export const uiServer: AppForm<PairEntry> = {
  kind: 'ui-server',
  find(search) {
    if (search.stated === null)
      return joinsThePair(search.dir, search.names) ? [] : pairIn(search.dir, search.names);
    const stated = statedFile(search, /(?:^|[/\\])(?:ui|server|global)\.r$/i);
    // Whatever its name, a file that makes the app by itself is the entry.
    if (!stated || startsApp(path.join(search.dir, stated))) return [];
    const { folder } = inOwnFolder(stated);
    const dir = path.join(search.dir, folder ?? '');
    return pairIn(dir, namesIn(dir), folder);
  },
  rPackages: (app) => enclosingPackage(ownFolder(app), startFiles(app)),
  startFiles,
  requiredFiles: ({ entry }) => [entry.ui, entry.server],
  shinyliveFiles: ({ entry }) => ({ 'ui.R': entry.ui, 'server.R': entry.server }),
  launch: () => ({ kind: 'ui-server', name: '' }),
};

const startsApp = (file: string) => callsAny(outlineOf(peek(file)), [...MAKES_APP, ...RUNS_APP]);

/** An app.R that sources server.R is how the app starts, and may load what the pair needs. */
function joinsThePair(dir: string, names: string[]): boolean {
  const app = findName(names, 'server.R') && findFile(dir, 'app.R', names);
  const code = app ? peek(path.join(dir, app)).replaceAll(/^[ \t]*#.*/gm, '') : '';
  return (
    /["'](?:\.\/)?server\.r["']/i.test(code) &&
    (!findName(names, 'global.R') || /global\.r["']/i.test(code)) &&
    callsAny(outlineOf(code), MAKES_APP)
  );
}

function pairIn(dir: string, names: string[], folder?: string): Start<PairEntry>[] {
  const [server, uiFile, app] = ['server.R', 'ui.R', 'app.R'].map((name) =>
    findFile(dir, name, names),
  );
  const ui = uiFile ?? (!app && isFile(path.join(dir, HTML_UI)) && HTML_UI);
  if (!server || !ui) return [];
  return [{ language: 'r', entry: { kind: 'ui-server', ui, server, ...(folder && { folder }) } }];
}

function startFiles(app: AppOf<PairEntry>): string[] {
  const dir = ownFolder(app);
  const own = [app.entry.server, app.entry.ui, findFile(dir, 'global.R') ?? HTML_UI];
  return [...own.filter((name) => name !== HTML_UI), ...autoloadedFiles(dir)];
}
