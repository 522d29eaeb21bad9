import fs from 'node:fs';
import path from 'node:path';
import { peek } from './files.js';

// read.csv("data/x.csv"), source('R/x.R') and file = "x.csv". here() finds the project by itself.
const FILE_NAME = /(?<!here)(?:\(|(?:file|path) ?=)\s*["']([\w.][^"'\n]{0,200}\.\w{1,8})["']/g;

/**
 * Whether a script names its files from the project's folder, and not from its own. So its author
 * runs it line by line in an RStudio project, whose console starts there.
 */
export function namesFilesFromProject(script: string, project: string): boolean {
  const code = peek(script).replaceAll(/^[ \t]*#.*/gm, '');
  const names = new Set(Array.from(code.matchAll(FILE_NAME), ([, name]) => name!));
  const countIn = (dir: string) =>
    [...names].filter((name) => fs.existsSync(path.join(dir, name))).length;
  return !code.includes('setwd(') && countIn(path.dirname(script)) === 0 && countIn(project) > 0;
}
