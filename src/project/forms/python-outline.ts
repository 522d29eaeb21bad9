import { importsOf } from '../needs/python-imports/imports.js';
import { statementsOf } from '../needs/python-imports/statements.js';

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
const ONLY_DEFINES = /^(?:@|"\d+"$|(?:async )?def |class |import |from |[\w, ]+(?::[^=]*)?=)/;

export function pythonOutline(source: string): PythonOutline {
  const statements = statementsOf(source);
  const modules = importsOf(statements).flatMap(({ module, names }) => [
    module,
    ...names.map((name) => `${module}.${name}`),
  ]);
  const has = (pattern: RegExp) => statements.some(({ code }) => pattern.test(code));
  const top = statements.filter(({ indent }) => indent === 0);
  const outline = {
    imported: new Set(modules.flatMap((module) => module.split('.'))),
    isUsual: top.some(({ code }) => NAMES_APP.test(code)),
  };
  if (has(MAKES_HOST) && has(MOUNTS) && /shiny/i.test(source)) return { ...outline, holds: 'host' };
  if (outline.imported.has('shiny') && has(MAKES_APP)) return { ...outline, holds: 'shiny' };
  // A file of Express modules imports the same, and shows nothing.
  const isExpress =
    modules.some((module) => /^shiny\.express\b/.test(module)) &&
    top.some(({ code }) => code.startsWith('@render') || !ONLY_DEFINES.test(code));
  return isExpress ? { ...outline, holds: 'shiny', isUsual: true } : outline;
}

/** Streamlit, Dash and their like have an app.py too, which no ASGI server can run. */
export const isOtherFramework = (source: string): boolean =>
  /^(?:import|from) +(?:streamlit|dash|flask|gradio|panel)\b/m.test(source) &&
  !/^\s*(?:import|from) .*\b(?:shiny|starlette|fastapi|asgiref|a2wsgi|uvicorn)/m.test(source);
