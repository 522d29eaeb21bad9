import type { Statement } from './statements.js';

export interface Import {
  /** With the dots of a relative import in front. */
  module: string;
  /** What `from module import` names, each of which may be a module too. */
  names: string[];
  line: number;
  /** The app may well run without it. */
  isOptional: boolean;
}

const MODULE = /^\.*(?:[\p{L}_][\p{L}\p{M}\d_]*\.?)*$/u;
// Blocks that a launch does not run, or runs on some computers only.
const NOT_ALWAYS =
  /^(?:(?:el)?if\b.*\b(?:TYPE_CHECKING|__name__ ?==|sys\.(?:platform|version_info|modules)|platform\.system|os\.name|find_spec)|with\b.*\bsuppress\(|except\b)/;
const CATCHES_IMPORT =
  /^except ?:|^except\b.*\b(?:(?:Import|ModuleNotFound)Error|(?:Base)?Exception)\b/;
const BLOCK = /^(?:if|elif|else|try|except|finally|with|for|while|def|async|class)\b/;

interface Block {
  indent: number;
  code: string;
  isOptional: boolean;
  /** Where its imports start. */
  first: number;
}

export function importsOf(statements: Statement[]): Import[] {
  const imports: Import[] = [];
  const open: Block[] = [];
  for (const statement of statements) {
    const { code, indent, line } = statement;
    let before: Block | undefined;
    while (open.length > 0 && open.at(-1)!.indent >= indent) before = open.pop();
    if (BLOCK.test(code)) {
      const goesOn = before && /^(?:except|elif|else)\b/.test(code) ? before : undefined;
      if (goesOn && CATCHES_IMPORT.test(code)) {
        for (const tried of imports.slice(goesOn.first)) tried.isOptional = true;
      }
      // What `if TYPE_CHECKING` leaves to its `else` always runs.
      const isOtherCase = goesOn?.isOptional && !goesOn.code.includes('TYPE_CHECKING');
      const isOptional = !!open.at(-1)?.isOptional || NOT_ALWAYS.test(code) || !!isOtherCase;
      open.push({ indent, code, isOptional, first: goesOn?.first ?? imports.length });
    }
    const isOptional = open.at(-1)?.isOptional ?? false;
    for (const found of importsIn(statement)) {
      if (found.module && MODULE.test(found.module)) imports.push({ ...found, line, isOptional });
    }
  }
  return imports;
}

function importsIn({ code, strings }: Statement): Pick<Import, 'module' | 'names'>[] {
  const [, from, list] = /(?:^|: ?)(?:from\b ?([^\s:]+?) ?)?\bimport\b(?!_)(.*)/.exec(code) ?? [];
  if (list === undefined) {
    const calls = code.matchAll(/\b(?:import_module|__import__)\( ?"(\d+)" ?[,)]/g);
    return [...calls].map(([, index]) => ({ module: strings[Number(index)]!, names: [] }));
  }
  const names = list.split(',').flatMap((part) => /[^\s()*]+/.exec(part)?.[0] ?? []);
  return from ? [{ module: from, names }] : names.map((module) => ({ module, names: [] }));
}
