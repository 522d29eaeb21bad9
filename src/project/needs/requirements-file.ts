import fs from 'node:fs';
import path from 'node:path';
import { quote, type Problem } from '../../config/problem.js';
import { readTextFile } from '../../config/text-file.js';
import { isFile, resolveTyped } from '../../system/files.js';
import type { Findings } from './findings.js';
import { readRequirement, withoutPassword, type Complain } from './python-line.js';
import { normalName, type Requirement } from './python-requirement.js';
import { isAddress } from './r-reference.js';

interface Reading {
  packages: Requirement[];
  constraints: Requirement[];
  repositories: string[];
  extraIndexes: string[];
  seen: Set<string>;
  problems: Problem[];
}

export interface Line {
  line: number;
  content: string;
}

const MAX_FILES = 100;
const SHORT_OPTIONS = new Map([
  ['r', 'requirement'],
  ['c', 'constraint'],
  ['i', 'index-url'],
  ['e', 'editable'],
]);

/** Reads requirements.txt and the files it includes. No option is ever passed on to an installer. */
export const readRequirementsFile = (file: string, problems: Problem[]): Findings<Requirement> =>
  gather(problems, (reading) => readFile(file, reading.packages, reading));

/** The same for such lines within a file of another kind. */
export const readRequirementLines = (
  file: string,
  lines: Line[],
  problems: Problem[],
): Findings<Requirement> =>
  gather(problems, (reading) => readLines(file, lines, reading.packages, reading));

function gather(problems: Problem[], read: (reading: Reading) => void): Findings<Requirement> {
  const reading: Reading = {
    packages: [],
    constraints: [],
    repositories: [],
    extraIndexes: [],
    seen: new Set(),
    problems,
  };
  read(reading);
  const limits = new Map(
    reading.constraints
      .filter(({ marker }) => !marker)
      .map(({ name, versions }) => [normalName(name), versions]),
  );
  const packages = reading.packages.map((one) => ({
    ...one,
    versions: [...one.versions, ...(limits.get(normalName(one.name)) ?? [])],
  }));
  return { packages, repositories: reading.repositories, extraIndexes: reading.extraIndexes };
}

function readFile(file: string, into: Requirement[], reading: Reading): void {
  const identity = `${into === reading.packages} ${fs.realpathSync(file)}`;
  if (reading.seen.has(identity)) return;
  reading.seen.add(identity);
  const { problems } = reading;
  const text = readTextFile(file, problems) ?? '';
  if (/^[^#\n]*--hash[= ]/m.test(text)) {
    const message =
      'The --hash options are not checked when packages are installed. The versions still hold.';
    problems.push({ severity: 'warning', file, message });
  }
  readLines(file, logicalLines(text), into, reading);
}

function readLines(
  file: string,
  lines: Iterable<Line>,
  into: Requirement[],
  reading: Reading,
): void {
  const { problems } = reading;
  // "pip freeze" under conda gives hundreds of lines the same fault.
  const gone: Problem[] = [];
  for (const { line, content } of lines) {
    const complain: Complain = (severity, message) => {
      const problem = { severity, file, line, message };
      const isGone = severity === 'warning' && /@ *file:/.test(content);
      if (!isGone || gone.push(problem) === 1) problems.push(problem);
    };
    const [, long, short = '', typedValue = ''] =
      /^(?:--([a-z-]+)|-([a-z]))[\s=]*(.*)$/s.exec(content) ?? [];
    const option = long ?? SHORT_OPTIONS.get(short) ?? short;
    const value = typedValue.replace(/^(["'])(.*)\1$/, '$2');
    if (option === '' || option === 'editable') {
      const typed = option ? value : (content.split(/\s--hash[=\s]/)[0] ?? '').trim();
      const found = readRequirement(typed, path.dirname(file), complain);
      if (found) into.push({ ...found, foundIn: { file, line } });
    } else if (option === 'requirement' || option === 'constraint') {
      const included = resolveTyped(path.dirname(file), value.replace(/^file:(?!\/\/)/, ''));
      if (!isFile(included))
        complain(
          'error',
          `${quote(withoutPassword(value))} is not found. Give a path from this file's folder.`,
        );
      else if (reading.seen.size >= MAX_FILES)
        complain('error', `Over ${MAX_FILES} files are included. Merge them.`);
      else readFile(included, option === 'constraint' ? reading.constraints : into, reading);
    } else if (option === 'index-url' || option === 'extra-index-url') {
      if (!isAddress(value) || value.includes('${'))
        complain(
          'error',
          `--${option} needs one address that starts with https://, with no variable in it.`,
        );
      else if (option === 'index-url') reading.repositories = [value];
      else reading.extraIndexes.push(value);
    } else {
      complain(
        'warning',
        `The option ${long ? '--' : '-'}${option} is ignored. Only -r, -c, -e, --index-url and --extra-index-url count.`,
      );
    }
  }
  if (gone.length > 1) gone[0]!.message += ` The same holds for ${gone.length - 1} more below.`;
}

/** Without comments and empty lines, and with the lines that end in a backslash joined. */
export function* logicalLines(text: string): Generator<Line> {
  let parts: string[] = [];
  for (const [index, typed] of [...text.split('\n'), ''].entries()) {
    const part = typed.replace(/(?:^|\s)#.*/s, '').trimEnd();
    const goesOn = part.endsWith('\\');
    parts.push(goesOn ? part.slice(0, -1) : part);
    if (goesOn) continue;
    const content = parts.join('').trim();
    if (content) yield { line: index + 2 - parts.length, content };
    parts = [];
  }
}
