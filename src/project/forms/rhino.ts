import path from 'node:path';
import { findFile, isFile, isFolder, namesIn } from '../../system/files.js';
import { ownFolder, type AppForm } from './form.js';

const MAIN = 'app/main.R';

/** A rhino project. Its app.R, where it has one, is the one line `rhino::app()`. */
export const rhino: AppForm<{ kind: 'rhino'; file?: string }> = {
  kind: 'rhino',
  find({ dir, names, stated }) {
    if (stated !== null || !names.includes('rhino.yml') || !isFile(path.join(dir, MAIN))) return [];
    const file = findFile(dir, 'app.R', names);
    return [{ language: 'r', entry: { kind: 'rhino', ...(file && { file }) } }];
  },
  rPackages: () => [{ name: 'rhino' }],
  // Its modules load each other by name, and dependencies.R is where its author lists packages.
  startFiles: (app) =>
    [app.entry.file ?? MAIN, 'dependencies.R', ...modulesIn(ownFolder(app), 'app', 8)].filter(
      (name) => isFile(path.join(ownFolder(app), name)),
    ),
  requiredFiles: ({ entry }) => ['rhino.yml', MAIN, entry.file ?? MAIN],
  shinyliveFiles: ({ entry }) =>
    entry.file ? { 'app.R': entry.file } : 'it has no app.R with the line rhino::app()',
  launch: ({ entry }) =>
    entry.file ? { kind: 'file', name: entry.file } : { kind: 'package', name: 'rhino::app' },
};

const modulesIn = (dir: string, folder: string, depth: number): string[] =>
  namesIn(path.join(dir, folder)).flatMap((name) => {
    const below = `${folder}/${name}`;
    if (/\.r$/i.test(name)) return [below];
    return depth > 0 && isFolder(path.join(dir, below)) ? modulesIn(dir, below, depth - 1) : [];
  });
