export interface Token {
  kind: 'name' | 'string' | 'other';
  /** Without its quotes. */
  text: string;
  line: number;
}

export interface Argument {
  name?: string;
  /** A bracketed part is left out, all but its opening bracket. */
  value: Token[];
  /** Where the value starts among all tokens. */
  at: number;
  /** Where the next thing starts. */
  end: number;
}

/** The tokens of R or Python code, with its brackets and calls. Broken code is no error. */
export class Code {
  /** For each opening bracket, where it closes. Skipping by it keeps nested calls linear. */
  private readonly closers = new Map<number, number>();
  private readonly openers: number[] = [];

  constructor(readonly tokens: Token[]) {
    const open: number[] = [];
    tokens.forEach(({ kind, text }, at) => {
      this.openers.push(open.at(-1) ?? -1);
      if (kind !== 'other') return;
      if ('([{'.includes(text)) open.push(at);
      else if (')]}'.includes(text)) this.closers.set(open.pop() ?? -1, at);
    });
  }

  is(at: number, ...texts: string[]): boolean {
    const token = this.tokens[at];
    return token?.kind === 'other' && texts.includes(token.text);
  }

  nameAt(at: number): string {
    return this.tokens[at]?.kind === 'name' ? this.tokens[at].text : '';
  }

  /** The bracket in which a token lies, or which it closes. -1 at the top. */
  openerOf(at: number): number {
    return this.openers[at] ?? -1;
  }

  /** Where a bracket closes. Any other token ends with itself. */
  closerOf(at: number): number {
    return this.closers.get(at) ?? at;
  }

  /** The name of the function in whose brackets a token lies directly. */
  callerOf(at: number): string {
    return this.nameAt(this.openerOf(at) - 1);
  }

  argumentsAt(opening: number): Argument[] {
    const end = this.closerOf(opening);
    const found: Argument[] = [];
    for (let at = opening + 1; at < end; at++) {
      const name = this.is(at + 1, '=') ? this.tokens[at]?.text : undefined;
      if (name !== undefined) at += 2;
      const [start, value] = [at, [] as Token[]];
      for (; at < end && !this.is(at, ','); at = this.closerOf(at) + 1)
        value.push(this.tokens[at]!);
      found.push({ name, value, at: start, end: at });
    }
    return found;
  }
}

/** Gives the line of each place in a text, when asked in rising order. */
export function lineCounter(text: string, firstLine = 1): (at: number) => number {
  let [line, next] = [firstLine, text.indexOf('\n')];
  return (at) => {
    for (; next >= 0 && next < at; next = text.indexOf('\n', next + 1)) line++;
    return line;
  };
}
