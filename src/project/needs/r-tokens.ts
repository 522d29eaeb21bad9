import { lineCounter, type Token } from './code.js';

export type { Token };

const SPACE_OR_COMMENT = /\s+|#[^\n]*/y;
const RAW_STRING = /[rR](["'])(-*)([([{])/y;
const WORD = /[\p{L}\p{N}\p{M}._]+/uy;
const OPERATOR = /:::?|[=!<>]=|%[^%\n]{0,100}%|[^]/y;
const CLOSING: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** Splits R code far enough to tell calls from comments and strings. Broken code is no error. */
export function tokenize(code: string, firstLine = 1): Token[] {
  const tokens: Token[] = [];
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
    const [first, line] = [code.charAt(at), lineAt(at)];
    const raw = take(RAW_STRING);
    if (raw) {
      const [, quote, dashes, bracket = '('] = raw;
      const closer = `${CLOSING[bracket]}${dashes}${quote}`;
      const found = code.indexOf(closer, at);
      const end = found < 0 ? code.length : found;
      tokens.push({ kind: 'string', text: code.slice(at, end), line });
      at = end + closer.length;
    } else if ('"\'`'.includes(first)) {
      const end = closingQuote(code, at);
      tokens.push({ kind: first === '`' ? 'name' : 'string', text: code.slice(at + 1, end), line });
      at = end + 1;
    } else {
      const word = take(WORD);
      tokens.push({
        kind: word ? 'name' : 'other',
        text: (word ?? take(OPERATOR))?.[0] ?? '',
        line,
      });
    }
  }
  return tokens;
}

function closingQuote(code: string, start: number): number {
  let at = start + 1;
  while (at < code.length && code[at] !== code[start]) at += code[at] === '\\' ? 2 : 1;
  return at;
}
