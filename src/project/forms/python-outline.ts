import { importsOf } from '../needs/python-imports/imports.js';
import { statementsOf, type Statement } from '../needs/python-imports/statements.js';

/** What a Python file is, as far as its text tells. */
export interface PythonOutline {
  /** Shiny's own app, or a Starlette or FastAPI app that has one mounted. */
  holds?: 'shiny' | 'host';
  /** Whether Shiny finds the app unaided: it is Express, or is called `app`. */
  isUsual: boolean;
  /** Each part of each name that it imports. */
  imported: Set<string>;
}

const MAKES_APP = /(?<![\w.])(?<!(?:def|class) )(?:shiny\.)?App ?\(/;
const MAKES_HOST = /\b(?:Starlette|FastAPI) ?\(/;
const MOUNTS = /(?:\.mount|\bMount) ?\(/;
const NAMES_APP = /^app ?(?::[^=]*)?=|^(?:from|import) .*\bapp\b/;
const CALLS_MAKER = /^app ?(?::[^=]*)?= ?[\w.]*(?:app\w*\(|\(.*\bserver\b)/i;
// The launch script runs a main block, and calls a function of one of these names.
const STARTS_ITSELF = /^if .*__name__|^def (?:create|make|build|get)_app ?\( ?\)/;
const ONLY_DEFINES = /^(?:@|"\d+"$|(?:async )?def |class |import |from |[\w, ]+(?::[^=]*)?=)/;

export function pythonOutline(source: string): PythonOutline {
  const statements = statementsOf(source);
  const modules = importsOf(statements).flatMap(({ module, names }) => [
    module,
    ...names.map((name) => `${module}.${name}`),
  ]);
  const has = (pattern: RegExp, among = statements) => among.some(({ code }) => pattern.test(code));
  const top = statements.filter(({ indent }) => indent === 0);
  const atImport = runAtImport(statements);
  const outline = {
    imported: new Set(modules.flatMap((module) => module.split('.'))),
    isUsual: has(NAMES_APP, atImport),
  };
  // A library makes apps too, in functions that it leaves to others to call.
  const makes = (pattern: RegExp) =>
    has(pattern, atImport) || (has(pattern) && (outline.isUsual || has(STARTS_ITSELF, top)));
  if (makes(MAKES_HOST) && has(MOUNTS) && /shiny/i.test(source))
    return { ...outline, holds: 'host' };
  const mayHaveShiny = outline.imported.has('shiny') || (has(/ import \*$/) && has(/\bserver\b/));
  if (mayHaveShiny && (makes(MAKES_APP) || has(CALLS_MAKER, atImport)))
    return { ...outline, holds: 'shiny' };
  // A file of Express modules imports the same, and shows nothing.
  const isExpress =
    modules.some((module) => /^shiny\.express\b/.test(module)) &&
    top.some(({ code }) => code.startsWith('@render') || !ONLY_DEFINES.test(code));
  return isExpress ? { ...outline, holds: 'shiny', isUsual: true } : outline;
}

/** The statements outside of functions, classes and the main block. */
function runAtImport(statements: Statement[]): Statement[] {
  let skippedBelow = Infinity;
  return statements.filter(({ code, indent }) => {
    if (indent > skippedBelow) return false;
    skippedBelow = /^(?:(?:async )?def |class |if __name__ ?==)/.test(code) ? indent : Infinity;
    return skippedBelow === Infinity;
  });
}

/** Streamlit, Dash and their like have an app.py too, which no ASGI server can run. */
export const isOtherFramework = (source: string): boolean =>
  /^(?:import|from) +(?:streamlit|dash|flask|gradio|panel)\b/m.test(source) &&
  !/^\s*(?:import|from) .*\b(?:shiny|starlette|fastapi|asgiref|a2wsgi|uvicorn)/m.test(source);
