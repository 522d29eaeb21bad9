import path from 'node:path';
import { findFile } from '../../system/files.js';
import { enclosingPackage } from './enclosing-package.js';
import { autoloadedFiles, inOwnFolder, peek, relativePath, statedFile } from './files.js';
import { ownFolder, type AppForm, type AppOf, type Search, type Start } from './form.js';
import { namesFilesFromProject } from './from-project.js';
import { isOtherFramework } from './python-outline.js';
import { pythonShinyliveFiles } from './python-shinylive.js';
import { callsAny, MAKES_APP, MENTIONS_APP, outlineOf, RUNS_APP } from './r-outline.js';

interface FileEntry {
  kind: 'file';
  file: string;
  /** Set for an R script that runs in the project's folder, though it lies below. */
  isScript?: boolean;
}

const USUAL_NAME = { r: 'app.R', python: 'app.py' } as const;
const R_FILE = /\.r$/i;

/** One R or Python file that gives the app, or runs it. */
export const file: AppForm<FileEntry> = {
  kind: 'file',
  find: (search) =>
    [search.stated === null ? usualFiles(search) : statedFiles(search)].flat().map(startAt),
  guess: ({ dir, names }) =>
    names.flatMap((name) => {
      const role = R_FILE.test(name) && roleOf(peek(path.join(dir, name)));
      return role ? [{ ...startAt(name), stated: name, isLauncher: role === 'runs' }] : [];
    }),
  fromProject(app) {
    const script = path.join(ownFolder(app), app.entry.file);
    if (app.language !== 'r' || !namesFilesFromProject(script, app.dir)) return undefined;
    return { kind: 'file', file: relativePath(app.dir, script), isScript: true };
  },
  rPackages: (app) => enclosingPackage(ownFolder(app), startFiles(app)),
  startFiles,
  requiredFiles: ({ entry }) => [entry.file],
  shinyliveFiles: (app) =>
    app.language === 'r' ? rShinyliveFiles(app) : pythonShinyliveFiles(app),
  launch: ({ entry }) => ({ kind: entry.isScript ? 'script' : 'file', name: entry.file }),
};

// Shiny for R runs a file in its folder, and Shiny for Python wherever it was called.
const startAt = (name: string): Start<FileEntry> =>
  R_FILE.test(name)
    ? { language: 'r', entry: { kind: 'file', ...inOwnFolder(name) } }
    : { language: 'python', entry: { kind: 'file', file: name } };

function startFiles(app: AppOf<FileEntry>): string[] {
  const autoloads = app.language === 'r' && !app.entry.isScript;
  return [app.entry.file, ...(autoloads ? autoloadedFiles(ownFolder(app)) : [])];
}

function rShinyliveFiles(app: AppOf<FileEntry>): Record<string, string> | string {
  const code = peek(path.join(ownFolder(app), app.entry.file));
  // In a page R is interactive, and a call that is kept for Rscript does not run.
  const isForRscript = /sys\.nframe|! ?interactive/.test(code);
  const serves =
    callsAny(outlineOf(code), ['runApp', 'startApp']) || /^[^#\n]*rmarkdown::run\(/m.test(code);
  return serves && !isForRscript
    ? `${app.entry.file} starts a server by itself, while Shinylive needs it to end in shinyApp()`
    : { [USUAL_NAME.r]: app.entry.file };
}

function statedFiles(search: Search): string[] {
  const name = statedFile(search, /\.(r|py)$/i);
  if (!name) return [];
  const code = peek(path.join(search.dir, name));
  const isHalf =
    /(?:^|\/)(?:ui|server)\.r$/i.test(name) && !MENTIONS_APP.test(code) && !/source\(/.test(code);
  if (isHalf) search.refuse('which is half of an app. Put both ui.R and server.R in its folder.');
  return isHalf ? [] : [name];
}

const usualFiles = ({ dir, names, isBelow }: Search) =>
  Object.values(USUAL_NAME)
    .flatMap((name) => findFile(dir, name, names) ?? [])
    .filter((name) => R_FILE.test(name) || !isOtherFramework(peek(path.join(dir, name))))
    .filter((name) => !isBelow || mayBeShiny(name, peek(path.join(dir, name))));

/** Other frameworks have an app.py too, and a package's app.R may only define functions. */
function mayBeShiny(name: string, code: string): boolean {
  if (code.trim() === '') return true;
  if (!R_FILE.test(name)) return /shiny/i.test(code);
  const { calls, functions } = outlineOf(code);
  return functions.length === 0 || roleOf(code) !== undefined || calls.has('source');
}

/** Whether running an R script makes an app, or runs one that lies elsewhere. */
function roleOf(code: string): 'makes' | 'runs' | undefined {
  if (!MENTIONS_APP.test(code)) return undefined;
  const outline = outlineOf(code);
  const run = [outline, ...outline.functions.filter(({ name }) => outline.calls.has(name))];
  if (run.some((part) => callsAny(part, MAKES_APP))) return 'makes';
  if (!run.some((part) => callsAny(part, RUNS_APP))) return undefined;
  return outline.functions.some(({ name }) => name === 'server') ? 'makes' : 'runs';
}
