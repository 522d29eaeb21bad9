import type { RPackage } from '../../config/dependencies.js';
import { R_NAME } from './r-reference.js';
import { tokenize, type Token } from './r-tokens.js';

interface Argument {
  name?: string;
  /** A bracketed part is left out, all but its opening bracket. */
  value: Token[];
  /** Where the value starts among all tokens. */
  at: number;
}

type Reader = (call: Argument[], code: Code) => (string | undefined)[];

const READERS = new Map<string, Reader>([
  ['library', attached],
  ['require', attached],
  ['requireNamespace', loaded],
  ['loadNamespace', loaded],
  ['p_load', pacmanLoaded],
  ['base::library', attached],
  ['base::require', attached],
  ['base::requireNamespace', loaded],
  ['base::loadNamespace', loaded],
  ['pacman::p_load', pacmanLoaded],
  ['box::use', boxUsed],
]);

/** The packages that R code names. A package may come up more than once. */
export function packagesInCode(source: string): RPackage[] {
  const code = new Code(tokenize(source));
  const found: RPackage[] = [];
  code.tokens.forEach((token, at) => {
    if (token.kind === 'other') return;
    if (code.is(at + 1, '::', ':::')) found.push({ name: token.text });
    if (token.kind !== 'name' || !code.is(at + 1, '(') || code.is(at - 1, '$', '@')) return;
    const owner = code.is(at - 1, '::', ':::') ? `${code.tokens[at - 2]?.text}::` : '';
    for (const name of READERS.get(owner + token.text)?.(code.argumentsAt(at + 1), code) ?? []) {
      if (name) found.push(token.text === 'requireNamespace' ? { name, optional: true } : { name });
    }
  });
  return found.filter(({ name }) => R_NAME.test(name));
}

function attached(call: Argument[]) {
  return [literal(packageArgument(call), takesBareNames(call))];
}

function loaded(call: Argument[]) {
  return [literal(packageArgument(call), false)];
}

function pacmanLoaded(call: Argument[], code: Code) {
  const bare = takesBareNames(call);
  return call.flatMap((argument) => {
    const isPlain = argument.name === undefined;
    if (!isPlain && argument.name !== 'char') return [];
    const isVector = argument.value[0]?.text === 'c' && code.is(argument.at + 1, '(');
    if (!isVector) return [literal(argument, bare && isPlain)];
    return code.argumentsAt(argument.at + 1).map((item) => literal(item, false));
  });
}

/** `pkg`, `alias = pkg` and `pkg[names]` are packages; with a slash it is one of the app's modules. */
function boxUsed(call: Argument[]) {
  return call.map(({ value: [first, second] }) =>
    first?.kind === 'name' && (!second || second.text === '[') ? first.text : undefined,
  );
}

const packageArgument = (call: Argument[]) =>
  call.find(({ name }) => name === 'package') ?? call.find(({ name }) => name === undefined);

// R completes argument names, so `character = TRUE` counts too.
const takesBareNames = (call: Argument[]) =>
  call.every(
    ({ name, value }) =>
      !name || !'character.only'.startsWith(name) || /^F(?:ALSE)?$/.test(value[0]?.text ?? ''),
  );

function literal(argument: Argument | undefined, bare: boolean): string | undefined {
  const [token, more] = argument?.value ?? [];
  if (!token || more) return undefined;
  return token.kind === 'string' || (bare && token.kind === 'name') ? token.text : undefined;
}

class Code {
  /** For each opening bracket, where it closes. Skipping by it keeps nested calls linear. */
  private readonly closers = new Map<number, number>();

  constructor(readonly tokens: Token[]) {
    const open: number[] = [];
    tokens.forEach(({ kind, text }, at) => {
      if (kind !== 'other') return;
      if ('([{'.includes(text)) open.push(at);
      else if (')]}'.includes(text)) this.closers.set(open.pop() ?? -1, at);
    });
  }

  is(at: number, ...texts: string[]): boolean {
    const token = this.tokens[at];
    return token?.kind === 'other' && texts.includes(token.text);
  }

  argumentsAt(opening: number): Argument[] {
    const end = this.closers.get(opening) ?? opening;
    const found: Argument[] = [];
    for (let at = opening + 1; at < end; at++) {
      const name = this.is(at + 1, '=') ? this.tokens[at]?.text : undefined;
      if (name !== undefined) at += 2;
      const argument: Argument = { name, value: [], at };
      for (; at < end && !this.is(at, ','); at = (this.closers.get(at) ?? at) + 1) {
        argument.value.push(this.tokens[at]!);
      }
      found.push(argument);
    }
    return found;
  }
}
