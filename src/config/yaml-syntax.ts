import { isScalar, Lexer, parseAllDocuments, type LineCounter, type Node } from 'yaml';
import { quote } from './problem.js';

export const MAX_DEPTH = 32;
const MAX_VALUES = 20_000;

const REMEDIES: Record<string, string> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  BAD_DQ_ESCAPE: 'Write a path with forward slashes, or in single quotes.',
  BLOCK_AS_IMPLICIT_KEY: 'Line up the keys, and put text that holds ": " in quotes.',
};

/** Why a file is not read, and where in its text. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly offset = 0,
  ) {
    super(message);
  }
}

export const tooDeep = (offset?: number) =>
  new Refusal(`Values are nested over ${MAX_DEPTH} deep. Flatten them.`, offset);

/** The syntax tree of the file's one document. */
export function parseYaml(typed: string, lineCounter: LineCounter): Node | null {
  // Text pasted from a web page has no-break spaces where YAML needs plain ones.
  const text = typed.replaceAll(/^[ \u00A0-]*(?:[\p{L}\p{M}\d_.-]+\u00A0?:\u00A0)?/gmu, (start) =>
    start.replaceAll('\u00A0', ' '),
  );
  refuseOversized(text);
  // The library's own search for repeated keys is quadratic.
  const options = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, lineCounter };
  const documents = parseAllDocuments(text, options);
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error) {
    const offset = error.pos[0];
    const start = text.lastIndexOf('\n', Math.max(0, offset - 1)) + 1;
    const near = text
      .slice(start, start + 200)
      .split('\n')[0]
      ?.trim();
    const remedy = REMEDIES[error.code] ?? 'Check the indentation, quotes and brackets there.';
    const cause = error.message.slice(0, 120);
    throw new Refusal(
      `Broken YAML${near ? ` at ${quote(near)}` : ''}: ${cause}. ${remedy}`,
      offset,
    );
  }
  const [first, second] = documents
    .map(({ contents }) => contents)
    .filter((node) => node && !(isScalar(node) && !node.source));
  if (second)
    throw new Refusal(
      'A second YAML document starts here. Remove the "---" above.',
      second.range[0],
    );
  return first ?? null;
}

/** The parser takes many seconds over a megabyte of brackets, and the lexer can stop early. */
function refuseOversized(text: string): void {
  let [values, depth, offset] = [0, 0, 0];
  for (const token of new Lexer().lex(text)) {
    // The lexer also yields control characters of its own, which are not in the text.
    if (!['\x02', '\x18', '\x1F'].includes(token)) offset += token.length;
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth--;
    if (depth > MAX_DEPTH) throw tooDeep(offset);
    if ([':', '-', ',', '?', '---'].includes(token) && ++values > MAX_VALUES) {
      throw new Refusal(`The file holds over ${MAX_VALUES} values. Move data out of it.`, offset);
    }
  }
}
