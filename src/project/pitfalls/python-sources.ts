import { Code, lineCounter, type Token } from '../needs/code.js';
import { statementsOf } from '../needs/python-imports/statements.js';
import type { Source } from './pitfall.js';

const GUARD =
  /^try\b|\b(?:exists|is_?file|is_?dir|suppress)\(|\b(?:platform|os\.name|__name__)\b|\bin (?:os\.)?environ\b/;
const CONTINUES = /^(?:else|elif|except)\b/;
// A string stands as its number, after any prefix such as r or f.
const TOKEN = /[rfbu]{0,2}"(\d+)"|([\p{L}\p{N}_]+)|[=!]=|\S/giu;

/** Each statement of a Python file. */
export function pythonSources(file: string, text: string): Source[] {
  const lineAt = lineCounter(text);
  const blocks: { indent: number; isGuarded: boolean }[] = [];
  let cursor = 0;
  return statementsOf(text).map(({ code, strings, line, indent }) => {
    let sibling: (typeof blocks)[number] | undefined;
    while ((blocks.at(-1)?.indent ?? -1) >= indent) sibling = blocks.pop();
    const above = CONTINUES.test(code) ? sibling : blocks.at(-1);
    const isGuarded = GUARD.test(code) || (above?.isGuarded ?? false);
    blocks.push({ indent, isGuarded });
    const tokens = [...code.matchAll(TOKEN)].map(([all, number, name]): Token => {
      if (number === undefined) return { kind: name ? 'name' : 'other', text: all, line };
      const string = strings[Number(number)] ?? '';
      // A statement may run over many lines.
      while (cursor < text.length && lineAt(cursor) < line) cursor++;
      cursor = Math.max(cursor, text.indexOf(string, cursor));
      return { kind: 'string', text: string, line: lineAt(cursor) };
    });
    return { file, code: new Code(tokens), isGuarded: () => isGuarded };
  });
}
