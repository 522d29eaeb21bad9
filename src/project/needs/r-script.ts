import { Code } from './code.js';
import { tokenize } from './r-tokens.js';

/** The tokens from `at` up to `end`. */
export interface Span {
  at: number;
  end: number;
}

export interface Statement extends Span {
  /** The statement in whose braces it lies. */
  outer?: Statement;
}

const TAKES_A_BODY = /^(?:if|for|while|function|\\)$/;
export const APPLIES = /^(?:[lsv]apply|walk|map|Map|map_\w+)$/;
// These keep hostile code from taking more than linear time.
const MAX_ORIGINS = 8;

/** R code, read far enough to tell its statements and where a variable gets its value. */
export class RScript extends Code {
  private readonly statements: Statement[] = [];
  private readonly origins = new Map<string, Span[]>();

  constructor(source: string, firstLine = 1) {
    super(tokenize(source, firstLine));
    this.splitStatements();
    for (const at of this.tokens.keys()) {
      const origin = this.nameAt(at) && this.originAt(at);
      if (!origin) continue;
      const known = this.origins.get(this.nameAt(at)) ?? [];
      if (known.length < MAX_ORIGINS) this.origins.set(this.nameAt(at), [...known, origin]);
    }
  }

  statementOf(at: number): Statement {
    return this.statements[at]!;
  }

  /** The expressions that a name is assigned, or that a loop or an apply takes it from. */
  originsOf(name: string): Span[] {
    return this.origins.get(name) ?? [];
  }

  /** The function that is called at a token, with its package if that is spelt out. */
  callAt(at: number): { name: string; owner?: string } | undefined {
    if (!this.nameAt(at) || !this.is(at + 1, '(') || this.is(at - 1, '$', '@')) return undefined;
    const owner = this.is(at - 1, '::', ':::') ? this.tokens[at - 2]?.text : undefined;
    return { name: this.nameAt(at), owner };
  }

  private originAt(at: number): Span | undefined {
    const [opener, caller] = [this.openerOf(at), this.callerOf(at)];
    const { at: start, end } = this.statementOf(at);
    if (this.is(at + 1, '<') && this.is(at + 2, '-')) return { at: at + 3, end };
    if (this.is(at + 1, '<') && this.is(at + 2, '<')) return { at: at + 4, end };
    if (this.is(at + 1, '=') && at === start) return { at: at + 2, end };
    if (at !== opener + 1) return undefined;
    if (caller === 'for') return { at: at + 2, end: this.closerOf(opener) };
    const isLambda = caller === 'function' || this.is(opener - 1, '\\');
    if (!isLambda || !APPLIES.test(this.callerOf(opener))) return undefined;
    return { at: this.openerOf(opener) + 1, end: opener - 2 };
  }

  private splitStatements(): void {
    for (const at of this.tokens.keys()) {
      const opener = this.openerOf(at);
      const isBlock = opener < 0 || this.is(opener, '{');
      const outer = this.statements[opener];
      let statement = this.statements[at - 1];
      if (outer && (!isBlock || at === this.closerOf(opener))) statement = outer;
      else if (!statement || at === opener + 1 || this.startsAnew(at))
        statement = { at, end: at, outer };
      statement.end = at + 1;
      this.statements.push(statement);
    }
  }

  private startsAnew(at: number): boolean {
    const [before, token] = [this.tokens[at - 1]!, this.tokens[at]!];
    if (this.is(at - 1, ';')) return true;
    if (token.line === before.line || [at - 1, at].some((one) => this.nameAt(one) === 'else'))
      return false;
    if (!this.is(at - 1, ')')) return before.kind !== 'other' || this.is(at - 1, ']', '}');
    return !TAKES_A_BODY.test(this.tokens[this.openerOf(at - 1) - 1]?.text ?? '');
  }
}
