import path from 'node:path';
import { quote } from '../../../config/problem.js';
import { readTextFile } from '../../../config/text-file.js';
import { isFile, resolveTyped } from '../../../system/files.js';
import { isInside } from '../../../system/folders.js';
import { lineFinder } from '../findings.js';
import { readPyproject } from '../pyproject.js';
import { readRequirementsFile } from '../requirements-file.js';
import { condaEnvironment } from './conda.js';
import {
  LOCK_LIMIT_MB,
  openList,
  preferredPython,
  table,
  textOf,
  type ListFormat,
} from './list.js';

/** Posit Connect's manifest gives the version of Python, and names the file with the packages. */
export const connectManifest: ListFormat = {
  names: ['manifest.json'],
  read(file, problems, declared) {
    // Web apps and browser extensions have a file of this name too.
    if (!/"(?:appmode|package_manager)"/.test(readTextFile(file, [], LOCK_LIMIT_MB) ?? ''))
      return undefined;
    const remedy = 'Write it anew with "rsconnect write-manifest shiny".';
    const manifest = openList(file, problems, { syntax: 'JSON', remedy, limitMb: LOCK_LIMIT_MB });
    if (!manifest?.content.python) return undefined;
    const python = table(manifest.content.python);
    const named = textOf(table(python.package_manager).package_file) || 'requirements.txt';
    const dir = path.dirname(file);
    const pointsTo = resolveTyped(dir, named);
    if (!isFile(pointsTo) || !isInside(dir, pointsTo)) {
      const message = `The packages are said to be in ${quote(named)}, which is not in this folder. Add that file.`;
      const { line = 1 } = lineFinder(manifest.text)('"package_file"');
      return void problems.push({ severity: 'warning', file, line, message });
    }
    const list = /\.ya?ml$/i.test(named)
      ? condaEnvironment.read(pointsTo, problems, declared)
      : (/\.toml$/i.test(named) ? readPyproject : readRequirementsFile)(pointsTo, problems);
    const runtimeConstraint = list?.runtimeConstraint ?? preferredPython(textOf(python.version));
    return list && { ...list, pointsTo, runtimeConstraint };
  },
};
