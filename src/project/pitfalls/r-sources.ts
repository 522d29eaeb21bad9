import type { RScript, Statement } from '../needs/r-script.js';
import type { Source } from './pitfall.js';

const GUARD =
  /^(?:try|tryCatch|isAvailable|hasFun|interactive|(?:file|dir)[._]exists|nzchar|Sys\.info|\.Platform|RSTUDIO|RStudio|FALSE)$/;
const MAX_DEPTH = 30;

export function rSource(file: string, code: RScript): Source {
  // For each statement, the first of its own tokens that tests something.
  const guards = new Map<Statement, number>();
  // A test that leaves early also guards the rest of its block.
  const exits = new Map<Statement | undefined, number>();
  code.tokens.forEach(({ text }, at) => {
    const statement = code.statementOf(at);
    const isTest =
      text === 'FALSE' ? code.callerOf(at) === 'if' && code.is(at - 1, '(') : GUARD.test(text);
    if (isTest && !guards.has(statement)) guards.set(statement, at);
    if (!/^(?:return|req)$/.test(code.nameAt(at))) return;
    const test = code.nameAt(statement.at) === 'if' ? statement : statement.outer;
    if (test && guards.has(test) && !exits.has(test.outer)) exits.set(test.outer, at);
  });
  function isGuarded(at: number): boolean {
    let statement: Statement | undefined = code.statementOf(at);
    for (let depth = 0; statement && depth < MAX_DEPTH; depth++, statement = statement.outer) {
      if (Math.min(guards.get(statement) ?? at, exits.get(statement.outer) ?? at) < at) return true;
    }
    return false;
  }
  return { file, code, isGuarded };
}
