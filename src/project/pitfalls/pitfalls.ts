import fs from 'node:fs';
import path from 'node:path';
import { quote } from '../../config/problem.js';
import { isInside } from '../../system/folders.js';
import { LEFT_OUT_REASONS } from '../exclusions.js';
import type { Code } from '../needs/code.js';
import type { Pitfall } from './pitfall.js';

const ASKS_RSTUDIO =
  /^(?:get(?:ActiveDocument|SourceEditor)Context|getActiveProject|documentPath)$/;
const WORKS_WITHOUT_RSTUDIO = /^(?:isAvailable|hasFun|isJob|isBackgroundJob)$/;

const READS_FILE =
  /^(?:setwd|chdir|source|load|open|fread|vroom|scan|import|\w*read(?:[._A-Z][\w.]*)?|st_read|load(?:txt|_\w+|Workbook)|list\.files|listdir|glob|include[A-Z_]\w+)$/;
const MAKES_PATH = /^(?:file\.path|here|path|Path|join|normalizePath|dbConnect|connect)$/;
// What these are given is shown, matched or served, and never opened.
const TAKES_NO_FILE =
  /^(?:g?sub|grepl?|g?regexpr|starts[wW]ith|ends[wW]ith|str_\w+|replace|compile|match|search|print|cat|message|warning|stop|p|h[1-6]|a|li|code|pre|span|div|em|strong|helpText|help_text|HTML|markdown|\w+Input|input_\w+|get|post|put|delete|route|mount|Mount|Route|websocket|\w*Response|url\w*|updateQueryString|GET|POST|req_\w+)$/;
const NAMES_NO_FILE = /^(?:href|src|url|action|placeholder|label|title|pattern|css|prefix)$/;

const ON_ONE_COMPUTER =
  /^(?:[A-Za-z]:(?:\/|\\{1,2})[\p{L}\d_][^\n\\/]|\\{4}[\w.-]+\\{2}\w|\/(?:Users|home|Volumes|mnt|media|srv|cloud)\/[^/\s]+\/[^/\s])/u;
const ABSOLUTE = /^(?:~?\/{1,2}|\\\\)[\p{L}\d_]/u;
const ON_EVERY_COMPUTER =
  /^\/(?:tmp|dev|proc|sys|etc|usr|bin|var\/tmp|shinydesk)(?:\/|$)|^~\/(?:Desktop|Documents|Downloads)\/?$/;
const DATA_OR_CODE =
  /\.(?:[ct]sv|txt|xlsx?|rds|rda|rdata|r|json|parquet|db|sqlite|duckdb|pkl|shp)$/i;
const READS_VARIABLE = /^(?:Sys\.getenv|getenv|environ)$/;

const rstudio: Pitfall = (at, { code }) => {
  const name = code.nameAt(at);
  const isOwned = code.is(at - 1, '::') && code.nameAt(at - 2) === 'rstudioapi';
  if (!code.is(at + 1, '(') || WORKS_WITHOUT_RSTUDIO.test(name)) return undefined;
  if (!isOwned && !ASKS_RSTUDIO.test(name)) return undefined;
  const remedy = ASKS_RSTUDIO.test(name)
    ? 'The app starts in its own folder, so remove this and use relative paths.'
    : 'Call it only if rstudioapi::isAvailable().';
  return `rstudioapi::${name}() works only inside RStudio, where a desktop app never runs. ${remedy}`;
};

const absolutePath: Pitfall = (at, { code }, { givenFolders }) => {
  const typed = pathAt(code, at) ?? '';
  const isOpened = code.is(at - 1, '(') && READS_FILE.test(code.callerOf(at));
  const isDrive =
    /^[A-Z]:$/.test(typed) && code.is(at + 1, ',') && MAKES_PATH.test(code.callerOf(at));
  if (!isDrive && !ON_ONE_COMPUTER.test(typed) && !(isOpened && ABSOLUTE.test(typed)))
    return undefined;
  const isGiven = givenFolders.some((folder) =>
    `${slashed(typed)}/`.startsWith(`${slashed(folder)}/`),
  );
  if (isGiven || ON_EVERY_COMPUTER.test(typed)) return undefined;
  return `${quote(typed)} is a place on one computer, which the app's users may not have. Put what the app needs into its folder, and use a relative path.`;
};

const pathOutside: Pitfall = (at, { code, file }, { root, folder }) => {
  const fromFile = parentsOfFile(code, at);
  const typed = fromFile ?? slashed(pathAt(code, at) ?? '');
  if (!/^(?:\.\/)?\.\.(?:\/|$)/.test(typed)) return undefined;
  // Any other such text may be a link.
  const isUsed =
    [at, code.openerOf(at)].some((inner) => READS_FILE.test(code.callerOf(inner))) ||
    MAKES_PATH.test(code.callerOf(at));
  const isThere = /[^./]/.test(typed) && fs.existsSync(path.resolve(folder, typed));
  if (!fromFile && !isUsed && !isThere && !DATA_OR_CODE.test(typed)) return undefined;
  // A document, or a script that is sourced with chdir, runs in its own folder.
  const beside = path.resolve(path.dirname(file), typed);
  const isBeside =
    fromFile !== undefined ||
    !/\.(?:r|py)$/i.test(file) ||
    fs.existsSync(beside) ||
    code.is(at - 1, ',', '/');
  if (isInside(root, path.resolve(folder, typed)) || (isBeside && isInside(root, beside)))
    return undefined;
  return `${quote(typed)} leads out of the project's folder, and nothing there is shipped. Move it in, or give the folder above as the project and name the app with app.entry.`;
};

const fileLeftOut: Pitfall = (at, { code }, shipping) => {
  const typed = pathAt(code, at);
  if (!typed || !/^[^\n]{0,200}\.[\w-]{1,12}$/.test(typed)) return undefined;
  // python-dotenv does without its file.
  if (/dotenv/.test(code.callerOf(at))) return undefined;
  const reason = shipping.leftOutFor(path.resolve(shipping.folder, slashed(typed)));
  if (!reason || reason === 'development') return undefined;
  return `${quote(typed)} is not shipped, as ${LEFT_OUT_REASONS[reason]}. Have the app do without it, or ship it with "!${path.posix.basename(slashed(typed))}" in app.exclude.`;
};

const lostVariable: Pitfall = (at, { code }, { lostVariables }) => {
  const { kind, text } = code.tokens[at]!;
  const setIn = kind === 'string' && lostVariables.get(text);
  if (!setIn) return undefined;
  let opener = code.openerOf(at);
  if (code.nameAt(opener - 1) === 'c') opener = code.openerOf(opener);
  const reader = code.nameAt(opener - (code.nameAt(opener - 1) === 'get' ? 3 : 1));
  const isAssigned = code.is(at + 1, ']') && code.is(at + 2, '=');
  if (!READS_VARIABLE.test(reader) || isAssigned) return undefined;
  return `${text} is set in ${setIn}, which is not shipped, so the app's users will not have it. Set it under desktop.env or, if it is a secret, have the app ask for it.`;
};

/** What works for an author, and fails for the app's users. The first that fits a token counts. */
export const PITFALLS: Pitfall[] = [rstudio, absolutePath, pathOutside, fileLeftOut, lostVariable];

/** A string, unless its place shows that it is no path, or not the start of one. */
function pathAt(code: Code, at: number): string | undefined {
  const { kind, text } = code.tokens[at]!;
  if (
    kind !== 'string' ||
    code.is(at - 1, '==', '!=', '+') ||
    code.is(at + 1, '==', '!=', '=', ':')
  )
    return undefined;
  for (
    let inner = at, depth = 0;
    inner >= 0 && depth < 2;
    inner = code.openerOf(inner) - 1, depth++
  ) {
    if (code.is(inner - 1, '=') && NAMES_NO_FILE.test(code.nameAt(inner - 2))) return undefined;
    const caller = code.callerOf(inner);
    if (TAKES_NO_FILE.test(caller)) return undefined;
    if (!/^(?:paste0?|c|sprintf|glue)$/.test(caller)) break;
    // It is pasted onto something that comes before it.
    if (caller === 'paste0' && code.is(inner - 1, ',')) return undefined;
  }
  return text;
}

/** `Path(__file__).parent.parent / "data"` as a path from the file's folder, at its string. */
function parentsOfFile(code: Code, at: number): string | undefined {
  if (code.tokens[at]!.kind !== 'string' || !code.is(at - 1, '/')) return undefined;
  const before = code.tokens.slice(Math.max(0, at - 24), at).map(({ text }) => text);
  const [, steps] =
    /__file__\)(?:\.(?:resolve|absolute)\(\))?((?:\.parent)+|\.parents\[\d\])\/$/.exec(
      before.join(''),
    ) ?? [];
  if (!steps) return undefined;
  const levels = Number(/\d/.exec(steps)?.[0] ?? steps.split('.').length - 2);
  return '../'.repeat(levels) + code.tokens[at]!.text;
}

const slashed = (typed: string) => typed.replaceAll(/[\\/]+/g, '/').replace(/(.)\/$/, '$1');
