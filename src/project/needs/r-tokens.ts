import { lineCounter, type Token } from './code.js';

export type { Token };

/** With its place in the code. */
export type PlacedToken = Token & { start: number; end: number };

const SPACE_OR_COMMENT = /\s+|#[^\n]*/y;
const RAW_STRING = /[rR](["'])(-*)([([{])/y;
const WORD = /[\p{L}\p{N}\p{M}._]+/uy;
const OPERATOR = /:::?|[=!<>]=|%[^%\n]{0,100}%|[^]/y;
const CLOSING: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** Splits R code far enough to tell calls from comments and strings. Broken code is no error. */
export function tokenize(code: string, firstLine = 1): PlacedToken[] {
  const tokens: PlacedToken[] = [];
  const lineAt = lineCounter(code, firstLine);
  let at = 0;
  const take = (pattern: RegExp) => {
    pattern.lastIndex = at;
    const match = pattern.exec(code);
    if (match) at = pattern.lastIndex;
    return match;
  };
  while (at < code.length) {
    if (take(SPACE_OR_COMMENT)) continue;
    const [start, first, line] = [at, code.charAt(at), lineAt(at)];
    const add = (kind: Token['kind'], text: string) =>
      tokens.push({ kind, text, line, start, end: at });
    const raw = take(RAW_STRING);
    if (raw) {
      const [, quote, dashes, bracket = '('] = raw;
      const closer = `${CLOSING[bracket]}${dashes}${quote}`;
      const found = code.indexOf(closer, at);
      const end = found < 0 ? code.length : found;
      at = end + closer.length;
      add('string', code.slice(start + raw[0].length, end));
    } else if ('"\'`'.includes(first)) {
      const end = closingQuote(code, at);
      at = end + 1;
      add(first === '`' ? 'name' : 'string', code.slice(start + 1, end));
    } else {
      const word = take(WORD);
      add(word ? 'name' : 'other', (word ?? take(OPERATOR))?.[0] ?? '');
    }
  }
  return tokens;
}

function closingQuote(code: string, start: number): number {
  let at = start + 1;
  while (at < code.length && code[at] !== code[start]) at += code[at] === '\\' ? 2 : 1;
  return at;
}
