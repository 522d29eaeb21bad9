const COMMENT_OR_STRING =
  /#.*|("""|''')(?:\\[^]|[^\\])*?\1|"[^"\\\n]*(?:\\[^][^"\\\n]*)*"|'[^'\\\n]*(?:\\[^][^'\\\n]*)*'/g;
const FROM_IMPORT = /\bfrom[ \t]+(\.*)([\w.]*)[ \t]+import\b[ \t]*(\([^)]*\)|(?:\\\r?\n|[^\n;])*)/g;
const IMPORT = /(?:^|[:;])[ \t]*import[ \t]+((?:\\\r?\n|[^\n;#])*)/gm;
const DOTTED_TESTS = /(?<![\w.])\w+(?:\.\w+)*\.tests?\b/g;
/** As in `import_module(".tests", __name__)`, or in a list that `import *` or a lazy loader takes. */
const OWN_TESTS =
  /["'}]\.(tests?)["'.]|(?:__all__|submod\w*)\s*\+?=\s*[[({][^\])}]*["'](tests?)["']/g;

/** Comments and docstrings often point to a test, and load none. */
export const withoutProse = (code: string): string =>
  code.replaceAll(COMMENT_OR_STRING, (text, triple) => (triple || text[0] === '#' ? '' : text));

const namesOf = (list: string) =>
  list
    .replaceAll(/#.*/g, '')
    .split(',')
    .flatMap((item) => {
      const [, name, alias] = /([\w.]+)(?:\s+as\s+(\w+))?/.exec(item) ?? [];
      return name ? [{ name, alias }] : [];
    });

/**
 * What code imports, by full names. `within` is the package that it lies in. The names after
 * `from … import` may be modules or not.
 */
export function importsOf(code: string, within: string[] = []) {
  const plain = [...code.matchAll(IMPORT)].flatMap(([, list]) => namesOf(list!));
  const modules = plain.map(({ name }) => name);
  const members = [...code.matchAll(FROM_IMPORT)].flatMap(([, dots = '', module, list]) => {
    if (dots.length > within.length) return [];
    const parents = dots ? within.slice(0, within.length + 1 - dots.length) : [];
    const base = [...parents, module].filter(Boolean).join('.');
    modules.push(base);
    return namesOf(list!).map(({ name, alias = name }) => ({ name: `${base}.${name}`, alias }));
  });
  const aliases = new Map([...plain, ...members].map(({ name, alias }) => [alias, name]));
  return { modules, members: members.map(({ name }) => name), aliases };
}

/** The modules with `tests` or `test` in their full name that some code may import. */
export function testModulesIn(code: string, within: string[] = []): string[] {
  const { modules, members, aliases } = importsOf(code, within);
  const dotted = (code.match(DOTTED_TESTS) ?? []).flatMap((name) => [
    name,
    name.replace(/^\w+/, (first) => aliases.get(first) ?? first),
  ]);
  const own = [...code.matchAll(OWN_TESTS)].map(([, a, b]) => [...within, a ?? b].join('.'));
  return [...modules, ...members, ...dotted, ...own].filter((name) => /\btests?\b/.test(name));
}

/** Whether code makes a path with a folder of tests in it, where some packages keep sample data. */
export const hasPathToTests = (code: string): boolean =>
  /["'/]tests?\/|\/tests?["']|\/\s*["']tests?["']|["']tests?["']\s*\/|(join\w*|Path|files|resource_\w+)\((?:[^()]|\([^()]*(?:\([^()]*\))?\)){0,200}["']tests?["']/.test(
    code,
  );

/** The headers, C files and libraries whose names stand in quotes. */
export const nativeFilesIn = (code: string): string[] =>
  [...code.matchAll(/["'/]([\w.-]+\.(?:h|hh|hpp|cuh|inc|c|cpp|a|lib))["']/g)].map(
    ([, name]) => name!,
  );
