import { tokenize, type Token } from '../needs/r-tokens.js';

/** What a piece of R code does about Shiny apps. */
export interface Outline {
  /** The functions that are called outside any definition of a function. */
  calls: Set<string>;
  /** Each function that is given a name at the top of the file. */
  functions: RFunction[];
}

export interface RFunction {
  name: string;
  needsArguments: boolean;
  calls: Set<string>;
}

export const MAKES_APP = ['shinyApp'];
export const RUNS_APP = ['runApp', 'startApp', 'shinyAppDir', 'shinyAppFile'];
export const MENTIONS_APP = new RegExp([...MAKES_APP, ...RUNS_APP].join('|'));

export const callsAny = ({ calls }: { calls: Set<string> }, names: string[]): boolean =>
  names.some((name) => calls.has(name));

const isOneOf = (token: Token | undefined, signs: string) =>
  token?.kind === 'other' && signs.includes(token.text);

/** Reads R code in one pass. Broken code is no error. */
export function outlineOf(code: string): Outline {
  const tokens = tokenize(code);
  const closers = closersOf(tokens);
  const outline: Outline = { calls: new Set(), functions: [] };
  const isCall = (at: number) => tokens[at]?.kind === 'name' && isOneOf(tokens[at + 1], '(');
  for (let at = 0; at < tokens.length; at++) {
    if (!isCall(at)) continue;
    if (tokens[at]!.text !== 'function') {
      outline.calls.add(tokens[at]!.text);
      continue;
    }
    const body = closers.get(at + 1)! + 1;
    let opener = body;
    // A body without braces is taken to be one call, which may stand behind an `if`.
    if (tokens[opener]?.text === 'if') opener = (closers.get(opener + 1) ?? opener) + 1;
    while (tokens[opener]?.kind === 'name' && tokens[opener + 1]?.text.startsWith('::'))
      opener += 2;
    if (isCall(opener)) opener++;
    const end = closers.get(opener) ?? opener;
    const calls = new Set<string>();
    for (let inner = body; inner < end; inner++) if (isCall(inner)) calls.add(tokens[inner]!.text);
    const isArrow = isOneOf(tokens[at - 1], '-') && isOneOf(tokens[at - 2], '<');
    const name = isArrow ? tokens[at - 3] : isOneOf(tokens[at - 1], '=') && tokens[at - 2];
    const needsArguments = lacksDefault(tokens, at + 1, closers);
    if (name) outline.functions.push({ name: name.text, needsArguments, calls });
    at = end;
  }
  return outline;
}

/** The place of the closing bracket for each opening one. */
function closersOf(tokens: Token[]): Map<number, number> {
  const closers = new Map<number, number>();
  const open: number[] = [];
  tokens.forEach((token, at) => {
    if (isOneOf(token, '([{')) open.push(at);
    else if (isOneOf(token, ')]}') && open.length > 0) closers.set(open.pop()!, at);
  });
  for (const at of open) closers.set(at, tokens.length);
  return closers;
}

function lacksDefault(tokens: Token[], opener: number, closers: Map<number, number>): boolean {
  for (let at = opener + 1; at < closers.get(opener)!; at = (closers.get(at) ?? at) + 1) {
    const isParameter = at === opener + 1 || isOneOf(tokens[at - 1], ',');
    if (isParameter && tokens[at]!.text !== '...' && !isOneOf(tokens[at + 1], '=')) return true;
  }
  return false;
}
