import { APPLIES, type RScript, type Span } from './r-script.js';
import { R_SOURCE } from './r-sources.js';

/** What a function loads: scripts, documents, the app in a folder, or a folder's `R/`. */
export type Loaded = 'script' | 'document' | 'app' | 'support';

const LOADERS = new Map<string, Loaded>(
  Object.entries({
    script:
      'source sys.source sourceDirectory sourceDir source_all source_dir modules::use modules::import',
    document: 'render knit knit2html knit2pdf knit_child quarto_render rmarkdown::run',
    app: 'runApp startApp shinyAppDir',
    support: 'load_all loadSupport',
  }).flatMap(([loaded, names]) => names.split(' ').map((name) => [name, loaded as Loaded])),
);
const LISTINGS = ['list.files', 'list.dirs', 'dir', 'dir_ls', 'Sys.glob'];
// These show a file's text, and run none of it.
const SHOWS_TEXT = /^(?:include(?:Markdown|Text|HTML)|file\.exists)$/;
// So many paths are traced, each through so many tokens. This keeps the scan linear.
const MAX_TRACES = 1000;
const TRACE_LIMIT = 2000;
const UNTRACED = { parts: [], isListing: true };

export interface Loads {
  /** The paths of R files and documents that the code spells out. */
  files: string[];
  /** Each call that loads code, with the strings that its path may be made of. */
  computed: { loaded: Loaded; parts: string[]; isListing: boolean }[];
}

/** Which other code a piece of R code may run. */
export function loadsOf(code: RScript): Loads {
  const loads: Loads = { files: [], computed: [] };
  code.tokens.forEach(({ kind, text }, at) => {
    if (kind === 'other') return;
    // import::from() takes a file's name without quotes.
    const isPath = kind === 'string' || /^(?:from|here|into)$/.test(code.callerOf(at));
    if (isPath && R_SOURCE.test(text) && !SHOWS_TEXT.test(code.callerOf(at)))
      loads.files.push(text);
    if (kind !== 'name') return;
    const call = code.callAt(at);
    if (call?.owner === 'box' && text === 'use') loads.files.push(...boxModules(code, at + 1));
    const loaded = LOADERS.get(`${call?.owner}::${text}`) ?? LOADERS.get(text);
    if (!loaded) return;
    const given = call && code.argumentsAt(at + 1).find(({ name }) => namesPath(name));
    const isApplied = !call && APPLIES.test(code.callerOf(at)) && code.is(at + 1, ',', ')');
    if (!call && !isApplied) return;
    // A pipe or an apply brings the path from elsewhere in the statement.
    const isOwn = given && !/^\.x?$/.test(code.nameAt(given.at));
    const span = isOwn ? given : code.statementOf(at);
    const traced = loads.computed.length < MAX_TRACES ? trace(span, code) : UNTRACED;
    loads.computed.push({ loaded, ...traced });
  });
  return loads;
}

const namesPath = (argument?: string) => /^(?:file|input|path|appDir|)$/.test(argument ?? '');

/** The strings in an expression, and in those that its variables come from. */
function trace(span: Span, code: RScript): { parts: string[]; isListing: boolean } {
  const [spans, strings, traced] = [[span], [] as string[], new Set<string>()];
  let budget = TRACE_LIMIT;
  for (const { at: start, end } of spans) {
    for (let at = start; at < end; at++) {
      if (budget-- === 0) return UNTRACED;
      const { kind, text } = code.tokens[at]!;
      if (kind === 'string') strings.push(text);
      else if (kind === 'name' && !traced.has(text)) {
        traced.add(text);
        spans.push(...code.originsOf(text));
      }
    }
  }
  return { parts: strings, isListing: LISTINGS.some((name) => traced.has(name)) };
}

/** `app/view/chart[ui]` is the file of that name, or the folder with its `__init__.R`. */
function boxModules(code: RScript, opening: number): string[] {
  return code.argumentsAt(opening).flatMap(({ value }) => {
    const module = value
      .map(({ text }) => text)
      .join('')
      .replace(/\[$/, '');
    return module.includes('/') ? [`${module}.R`, `${module}/__init__.R`] : [];
  });
}
