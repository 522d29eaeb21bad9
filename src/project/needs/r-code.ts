import type { RPackage } from '../../config/dependencies.js';
import type { Argument } from './code.js';
import { R_NAME } from './r-reference.js';
import { APPLIES, type RScript, type Span } from './r-script.js';

type Lister = (span: Span | undefined) => (string | undefined)[];
type Reader = (call: Argument[], listed: Lister) => (string | undefined)[];

// These keep the scan of hostile code linear.
const MAX_VECTOR_TOKENS = 500;
const MAX_LISTS = 200;

/** The functions that load the packages which they are given. Each may be called bare too. */
const READERS = new Map<string, { owner: string; read: Reader }>([
  ['library', { owner: 'base', read: attached }],
  ['require', { owner: 'base', read: attached }],
  ['requireNamespace', { owner: 'base', read: loaded }],
  ['loadNamespace', { owner: 'base', read: loaded }],
  ['p_load', { owner: 'pacman', read: pacmanLoaded }],
  ['shelf', { owner: 'librarian', read: pacmanLoaded }],
]);

/** Functions that fail without a package which their own package only suggests. */
const SUGGESTED_FOR = new Map([
  ['includeMarkdown', { owner: 'shiny', needs: 'markdown' }],
  ['reactlogShow', { owner: 'shiny', needs: 'reactlog' }],
  ['knit2html', { owner: 'knitr', needs: 'markdown' }],
  ['geom_hex', { owner: 'ggplot2', needs: 'hexbin' }],
  ['stat_bin_hex', { owner: 'ggplot2', needs: 'hexbin' }],
  ['stat_binhex', { owner: 'ggplot2', needs: 'hexbin' }],
  ['stat_summary_hex', { owner: 'ggplot2', needs: 'hexbin' }],
  ['coord_map', { owner: 'ggplot2', needs: 'mapproj' }],
  ['geom_quantile', { owner: 'ggplot2', needs: 'quantreg' }],
  ['stat_quantile', { owner: 'ggplot2', needs: 'quantreg' }],
  ['geom_sf', { owner: 'ggplot2', needs: 'sf' }],
]);

// An app's packages are in place before it starts, so its own installing never runs.
const INSTALLER =
  /^(?:remotes|devtools|BiocManager|pak|renv)::(?:install|pkg_install|pak$|restore$)/;

/** The packages that R code names, each with its line. A package may come up more than once. */
export function packagesInCode(code: RScript): (RPackage & { line: number })[] {
  let lists = 0;
  const listed: Lister = (span) => (lists++ < MAX_LISTS ? listedIn(span, code) : []);
  return code.tokens.flatMap(({ text, line }, at) =>
    namedAt(code, at, listed)
      .filter((name): name is string => R_NAME.test(name ?? ''))
      .map((name) => ({ name, line, ...(text === 'requireNamespace' && { optional: true }) })),
  );
}

function namedAt(code: RScript, at: number, listed: Lister): (string | undefined)[] {
  const { kind, text } = code.tokens[at]!;
  if (kind === 'other') return [];
  if (code.is(at + 1, '::', ':::'))
    return INSTALLER.test(`${text}::${code.nameAt(at + 2)}`) ? [] : [text];
  const call = code.callAt(at);
  if (!call) return isApplied(code, at) ? listed(appliedTo(code, at)) : [];
  if (call.owner === 'box' && text === 'use') return boxUsed(code.argumentsAt(at + 1));
  const entry = READERS.get(text) ?? SUGGESTED_FOR.get(text);
  if (!entry || (call.owner ?? entry.owner) !== entry.owner) return [];
  if ('read' in entry) return entry.read(code.argumentsAt(at + 1), listed);
  return code.originsOf(text).length > 0 ? [] : [entry.needs];
}

/** As in `lapply(wanted, library, character.only = TRUE)`. */
const isApplied = (code: RScript, at: number) =>
  /^(?:library|require)$/.test(code.nameAt(at)) && APPLIES.test(code.callerOf(at));

function appliedTo(code: RScript, at: number): Span {
  const start = code.openerOf(at) + 1;
  const first = code.is(start + 1, '=') ? start + 2 : start;
  return { at: first, end: code.is(first + 1, '(') ? code.closerOf(first + 1) + 1 : first + 1 };
}

function attached(call: Argument[], listed: Lister) {
  const argument = packageArgument(call);
  return takesBareNames(call) ? [literal(argument, true)] : listed(argument);
}

function loaded(call: Argument[]) {
  return [literal(packageArgument(call), false)];
}

function pacmanLoaded(call: Argument[], listed: Lister) {
  const bare = takesBareNames(call);
  return call.flatMap((argument) => {
    if (argument.name !== undefined && argument.name !== 'char') return [];
    const name = literal(argument, bare && argument.name === undefined);
    return name ? [name] : listed(argument);
  });
}

/** The strings of `"a"` or `c("a", "b")`, also where variables hand them on. */
function listedIn(span: Span | undefined, code: RScript, steps = 3): (string | undefined)[] {
  const first = span && code.tokens[span.at];
  if (!first) return [];
  if (span.end === span.at + 1) {
    if (first.kind === 'string') return [first.text];
    // Of a name that is given several values, there is no telling which is meant.
    const origins = steps > 0 ? code.originsOf(first.text) : [];
    const lists = new Set(origins.map((origin) => listedIn(origin, code, steps - 1).join()));
    return lists.size === 1 ? [...lists][0]!.split(',') : [];
  }
  const end = code.closerOf(span.at + 1) + 1;
  const isVector = /^(?:c|list)$/.test(first.text) && (end === span.end || code.is(end, ';'));
  if (!isVector || end - span.at > MAX_VECTOR_TOKENS) return [];
  return code.argumentsAt(span.at + 1).map((item) => literal(item, false));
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
