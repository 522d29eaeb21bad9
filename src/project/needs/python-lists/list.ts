import path from 'node:path';
import { parse, TomlError } from 'smol-toml';
import type { Problem } from '../../../config/problem.js';
import { readTextFile } from '../../../config/text-file.js';
import { messageOf } from '../../../system/failure.js';
import { isRecord } from '../../../system/store.js';
import { builtDefaultIndex } from '../built-index.js';
import { lineFinder, withPlainSpaces, type Findings } from '../findings.js';
import { readRequirement } from '../python-line.js';
import type { Requirement } from '../python-requirement.js';

export interface PythonList extends Findings<Requirement> {
  /** The file that holds the packages, where the list only points to it. */
  pointsTo?: string;
  /** Of optional extras and groups. One counts only if the app imports it. */
  optional?: Requirement[];
}

/** One way of listing a Python project's packages. */
export interface ListFormat {
  /** The file's names, the usual one first. */
  names: string[];
  /** Undefined for a file that lists no packages, or is broken. A lock is given what its source declares. */
  read(file: string, problems: Problem[], declared: Requirement[]): PythonList | undefined;
  /** Set for a lock, which also holds the packages' own needs: the list that it is made from. */
  lockOf?: string;
  /** Its indexes always count, and it adds what an earlier list lacks. */
  isStandard?: boolean;
}

export type Table = Record<string, unknown>;

export const table = (value: unknown): Table => (isRecord(value) ? value : {});
export const tables = (value: unknown): Table[] => [value ?? []].flat().map(table);
export const textOf = (value: unknown): string => (typeof value === 'string' ? value.trim() : '');
export const textsOf = (value: unknown): string[] => [value].flat().map(textOf).filter(Boolean);

export const LOCK_LIMIT_MB = 16;

/** A list file that has been parsed. */
export interface ListFile {
  text: string;
  content: Table;
  /** Reports a fault, followed by the format's remedy. */
  refuse(cause: string, line?: number): undefined;
  /** Reads one requirement that the file gives on this line. */
  require(typed: string, line?: number): Requirement[];
}

interface Opening {
  syntax: keyof typeof PARSERS;
  remedy: string;
  limitMb?: number;
}

export function openList(
  file: string,
  problems: Problem[],
  { syntax, remedy, limitMb }: Opening,
): ListFile | undefined {
  const typed = readTextFile(file, problems, limitMb);
  if (typed === undefined) return undefined;
  const text = withPlainSpaces(typed);
  const refuse = (cause: string, line = 1) =>
    void problems.push({ severity: 'error', file, line, message: `${cause} ${remedy}` });
  try {
    const content = table(PARSERS[syntax](text));
    return { text, content, refuse, require: requirementReader(file, problems) };
  } catch (error) {
    const conflict = /^<{7}/m.exec(text);
    if (conflict) return refuse('The file has a merge conflict.', lineAt(text, conflict.index));
    const cause = messageOf(error).split('\n')[0]!;
    const position = Number(/position (\d+)/.exec(cause)?.[1] ?? faultInJson(text, cause));
    return refuse(
      `Broken ${syntax}: ${cause.replaceAll(/^Invalid TOML document: |\.$/g, '')}.`,
      error instanceof TomlError ? error.line : lineAt(text, position),
    );
  }
}

const PARSERS = { TOML: (text: string): unknown => parse(text), JSON: JSON.parse };

const lineAt = (text: string, position: number) => text.slice(0, position).split('\n').length;

/** For a stray token, Node quotes the ten characters before it, and gives no position. */
function faultInJson(text: string, cause: string): number {
  const before = /\.\.\."(.{1,10})/.exec(cause)?.[1];
  if (before) return Math.max(0, text.indexOf(before)) + before.length;
  return cause.includes('end of JSON') ? text.trimEnd().length : 0;
}

export const requirementReader =
  (file: string, problems: Problem[]): ListFile['require'] =>
  (typed, line) => {
    const foundIn = { file, ...(line && { line }) };
    const found = readRequirement(
      typed,
      path.dirname(file),
      (severity, message) => void problems.push({ severity, ...foundIn, message }),
    );
    return found ? [{ ...found, foundIn }] : [];
  };

/** The numbers of the lines that match. */
export const linesMatching = (text: string, pattern: RegExp): number[] =>
  text.split('\n').flatMap((line, index) => (pattern.test(line) ? index + 1 : []));

/** The line on which each key of a TOML or JSON file is first set, from `heading` on. */
export function keyLines(text: string, heading: string): Map<string, number> {
  const first = lineFinder(text)(heading).line ?? 1;
  const lines = new Map<string, number>();
  for (const [index, line] of text.split('\n').entries()) {
    const key = /^\s*["']?([\w.-]+)["']?\s*[=:]/.exec(line)?.[1];
    if (key && index >= first && !lines.has(key)) lines.set(key, index + 1);
  }
  return lines;
}

/** The parts of a requirement, as lists that are made of tables give them. */
export interface Parts {
  name: string;
  extras?: string[];
  /** Such as `==1.2`. */
  versions?: string;
  git?: string;
  ref?: string;
  url?: string;
  path?: string;
  subdirectory?: string;
  marker?: string;
}

/** The line that requirements.txt would have. */
export function requirementLine(parts: Parts): string {
  const { name, extras = [], versions = '', git, ref, url, path: local, subdirectory } = parts;
  const withExtras = extras.length > 0 ? `[${extras.join(',')}]` : '';
  const marker = parts.marker ? ` ; ${parts.marker}` : '';
  const repository = git?.replace(/^git\+/, '').replace(/^(\w+@[\w.-]+):/, 'ssh://$1/');
  const address = repository ? `git+${repository}${ref ? `@${ref}` : ''}` : url;
  const fragment = subdirectory ? `#subdirectory=${subdirectory}` : '';
  if (address) return `${name}${withExtras} @ ${address}${fragment}${marker}`;
  if (!local) return name + withExtras + versions + marker;
  const place = path.isAbsolute(local) ? local : `./${local}`;
  return place + withExtras + (marker && `;${marker.slice(2)}`);
}

const hostOf = (address: string) => (URL.canParse(address) ? new URL(address).host : undefined);

export const isPyPI = (address: string): boolean =>
  URL.canParse(address) && hostOf(address) === hostOf(builtDefaultIndex());

/** Of the index of each locked package. If all have the same, that is the author's mirror of PyPI. */
export function lockedIndexes(addresses: string[]): string[] {
  const all = [...new Set(addresses)];
  return all.length < 2 ? [] : all.filter((one) => /^https?:\/\//.test(one) && !isPyPI(one));
}

/** `3.11` of `3.11.4`: the Python that a list was made with is preferred, but not its patch. */
export const preferredPython = (version: string): string | undefined =>
  /^3\.(?:9|[1-9]\d)(?!\d)/.exec(version)?.[0];
