import path from 'node:path';
import type { RPackage } from '../../config/dependencies.js';
import { quote, type Problem } from '../../config/problem.js';
import { readTextFile } from '../../config/text-file.js';
import { CARRIED_PACKAGE } from './carried.js';
import { lineFinder, type Findings } from './findings.js';
import { isAddress, parseRReference, R_NAME } from './r-reference.js';

/** The fields of a DESCRIPTION file, by lower-case name. */
export type Fields = Partial<Record<string, string>>;

/** What a DESCRIPTION file needs at run time. Suggests does not count. */
export function readDescription(file: string, problems: Problem[]): Findings<RPackage> {
  const text = readTextFile(file, problems) ?? '';
  const fields = parseDescription(text);
  const lineOf = lineFinder(text);
  const itemsOf = (field: string) =>
    (fields[field.toLowerCase()] ?? '')
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean);
  const read = (field: string, severity: Problem['severity'], remedy: string) =>
    itemsOf(field).flatMap((item) => {
      if (/^R\b(?!\.)/.test(item)) return [];
      const found = parseRReference(item);
      const message = `${field} has ${quote(item)}, which cannot be read as a package. ${remedy}`;
      if (!found) problems.push({ severity, file, ...lineOf(item.split(' ')[0] ?? ''), message });
      return found ? { ...found, foundIn: { file, ...lineOf(item.split(' ')[0] ?? '') } } : [];
    });
  const needed = ['Depends', 'Imports'].flatMap((field) =>
    read(field, 'error', 'Write "name" or "name (>= 1.2)", with commas between.'),
  );
  const remotes = read(
    'Remotes',
    'warning',
    'Write name=user/repo@ref, bioc::name or name=url::address.',
  );
  const minimumR = /(?:^|,) ?R ?\( ?>=? ?(\d+(?:\.\d+)*)/.exec(fields.depends ?? '')?.[1];
  const suggested = new Set(itemsOf('Suggests').map((item) => item.split(/[ (]/)[0]));
  return {
    packages: [...needed, ...remotes.filter((remote) => !suggested.has(remote.name))],
    extraIndexes: itemsOf('Additional_repositories').filter(isAddress),
    runtimeConstraint: minimumR && `>=${minimumR}`,
  };
}

/** The R package whose source is in this folder, if there is one. */
export const packageNameOf = (folder: string): string | undefined =>
  packageNameIn(readTextFile(path.join(folder, 'DESCRIPTION'), []) ?? '');

export function packageNameIn(description: string): string | undefined {
  const name = parseDescription(description).package ?? '';
  return R_NAME.test(name) ? name : undefined;
}

/** Reads a DESCRIPTION file. A line that starts no field continues the one above. */
export function parseDescription(text: string): Fields {
  const fields = new Map<string, string>();
  let current = '';
  for (const line of text.replace(/^\uFEFF/, '').split(/\r\n?|\n/)) {
    if (line.trimStart().startsWith('#')) continue;
    const [start = '', name] = /^([\w@/.-]+)\s*:(?!:)/.exec(line) ?? [];
    current = name?.toLowerCase() ?? current;
    const joint = name ? ',' : ' ';
    const before = fields.get(current);
    fields.set(current, (before === undefined ? '' : before + joint) + line.slice(start.length));
  }
  return Object.fromEntries(
    [...fields].map(([name, value]) => [name, value.replaceAll(/\s+/g, ' ').trim()]),
  );
}

/** Reads a repository's PACKAGES file, which is one description after another. */
export const parsePackageIndex = (text: string): Fields[] =>
  text
    .split(/\n[ \t\r]*\n/)
    .map(parseDescription)
    .filter((fields) => fields.package);

/** What a package needs, R itself among it. LinkingTo counts only when it is to be compiled. */
export function requirementsOf(fields: Fields, { toBuild = false } = {}): RPackage[] {
  return [fields.depends, fields.imports, toBuild ? fields.linkingto : undefined]
    .flatMap((list) => list?.split(',') ?? [])
    .flatMap((item) => {
      const [, name, minimumVersion] =
        /^\s*([\w.]+)\s*(?:\(\s*[>=]=?\s*([\d.-]+))?/.exec(item) ?? [];
      return name && name !== CARRIED_PACKAGE ? [{ name, minimumVersion }] : [];
    });
}
