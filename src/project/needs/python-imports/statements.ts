/** One logical line of Python, without its comments. */
export interface Statement {
  /** Each string stands as its number in `strings`, in quotes: `f("0")`. */
  code: string;
  strings: string[];
  line: number;
  indent: number;
}

const PLAIN = /[^"'#\\\n;()[\]{}]+/y;

/** Splits source into statements, in one pass. Broken source gives what can be made out. */
export function statementsOf(source: string): Statement[] {
  const statements: Statement[] = [];
  let [code, strings, line, firstLine, depth] = ['', [] as string[], 1, 1, 0];
  function finish(): number {
    const indent = code.length - code.trimStart().length;
    if (indent < code.length)
      statements.push({
        code: code.trim().replaceAll(/\s+/g, ' '),
        strings,
        line: firstLine,
        indent,
      });
    [code, strings, firstLine] = ['', [], line];
    return indent;
  }
  for (let at = 0; at < source.length;) {
    const char = source[at]!;
    let end = at + 1;
    PLAIN.lastIndex = at;
    if (PLAIN.test(source)) {
      end = PLAIN.lastIndex;
      code += source.slice(at, end);
    } else if (char === '#') {
      end = source.indexOf('\n', at);
      if (end < 0) break;
    } else if (char === '"' || char === "'") {
      const mark = source.startsWith(char.repeat(3), at) ? char.repeat(3) : char;
      const close = closingOf(source, at + mark.length, mark);
      const text = source.slice(at + mark.length, close);
      code += `"${strings.push(text) - 1}"`;
      line += text.split('\n').length - 1;
      end = source.startsWith(mark, close) ? close + mark.length : close;
    } else if (char === '\\') {
      if (source[end] === '\n') [end, line, code] = [end + 1, line + 1, `${code} `];
    } else if (char === '\n') {
      line++;
      if (depth > 0) code += ' ';
      else finish();
    } else if (char === ';') {
      code = ' '.repeat(finish());
      while (source[end] === ' ') end++;
    } else {
      depth = Math.max(0, depth + ('([{'.includes(char) ? 1 : -1));
      code += char;
    }
    at = end;
  }
  finish();
  return statements;
}

/** A string in single quotation marks ends with its line at the latest. */
function closingOf(source: string, start: number, mark: string): number {
  let at = start;
  while (at < source.length && !source.startsWith(mark, at)) {
    if (source[at] === '\n' && mark.length === 1) break;
    at += source[at] === '\\' ? 2 : 1;
  }
  return at;
}
