import fs from 'node:fs';
import path from 'node:path';
import { findProgram, pathFolders } from '../../src/system/search-path.js';

/** A shell script that can be run. */
export function writeProgram(file: string, script: string): string {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return file;
}

/**
 * The machine's R under another version number, since a machine seldom has several. It sets
 * `WHICH_R`, and notes each script that it is given in `calls` beside itself.
 */
export function rOfVersion(parent: string, version: string): string {
  const real = findProgram('Rscript', pathFolders(process.env));
  return writeProgram(
    path.join(parent, `R-${version}`, 'Rscript'),
    `basename "$1" >> "$(dirname "$0")/calls"
export WHICH_R=${version}
case "$1" in
  *probe.R) "${real}" "$@" | sed 's/^version=.*/version=${version}/' ;;
  *) exec "${real}" "$@" ;;
esac`,
  );
}
