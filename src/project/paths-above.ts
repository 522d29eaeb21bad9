import fs from 'node:fs';
import path from 'node:path';
import { namesIn } from '../system/files.js';
import { isInside } from '../system/folders.js';
import { peek } from './forms/files.js';
import { ownFolder, type AppOf } from './forms/form.js';
import { formOf } from './forms/index.js';

/** A place in an app's code that names something outside the app's own folder. */
export interface PathAbove {
  file: string;
  line: number;
  target: string;
}

const CODE = /\.(?:r|py|rmd|qmd)$/i;
// "../data/x.csv", file.path("..", "data") and Path(__file__).parent.parent / "data".
const UPWARD =
  /["']((?:\.\.[/\\]+)+[^"'/\\]*)|(?:["']\.\.["'] ?[,/]|__file__\)(?:\.resolve\(\))?\.(?:parent\.parent|parents\[1\]) ?\/) ?["']([^"'/\\]+)/g;
// here("data", "x.csv") starts from the top of the project.
const FROM_THE_TOP = /\bhere\(["']([^"'/\\]+)/g;

/** The first use of each file or folder that exists above an app's own folder. */
export function pathsAbove(app: AppOf): PathAbove[] {
  const dir = ownFolder(app);
  const beside = namesIn(dir).filter((name) => CODE.test(name));
  const found = new Map<string, PathAbove>();
  for (const name of new Set([...formOf(app).startFiles(app), ...beside])) {
    const file = path.join(dir, name);
    for (const [index, code] of peek(file).split('\n').entries()) {
      if (code.trimStart().startsWith('#')) continue;
      for (const target of targetsIn(code, dir)) {
        if (found.has(target) || isInside(dir, target) || isInside(target, dir)) continue;
        if (fs.existsSync(target)) found.set(target, { file, line: index + 1, target });
      }
    }
  }
  return [...found.values()];
}

function* targetsIn(line: string, dir: string): Generator<string> {
  for (const [, whole, last] of line.matchAll(UPWARD))
    yield path.resolve(dir, whole?.replaceAll('\\', '/') ?? `../${last}`);
  for (const [, name] of line.matchAll(FROM_THE_TOP)) {
    const places = ['.', '..', '../..'].map((top) => path.resolve(dir, top, name!));
    yield* places.filter((place) => fs.existsSync(place)).slice(0, 1);
  }
}
