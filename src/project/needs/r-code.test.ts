import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chunksOf } from './r-chunks.js';
import { packagesInCode } from './r-code.js';
import { parseRReference, R_NAME } from './r-reference.js';
import { RScript } from './r-script.js';

const namesIn = (code: string) =>
  packagesInCode(new RScript(code))
    .map(({ name }) => name)
    .join(' ');

test.each([
  ['library(aa); require("bb"); loadNamespace(\'cc\')', 'aa bb cc'],
  ['suppressMessages(library(\n  quietly = TRUE, # why\n  package = data.table))', 'data.table'],
  ['aa::f(bb:::g); `cc`::h; "dd" :: i; 1:2', 'aa bb cc dd'],
  ['base::library(aa)', 'base aa'],
  ['library(name, character.only = TRUE); require(name, char = T); loadNamespace(name)', ''],
  ['library("aa", character.only = TRUE); library(bb, character.only = FALSE)', 'aa bb'],
  ['library(help = aa); library(); library(names[1]); self$library(bb); my.library(cc)', ''],
  ['pacman::p_load(aa, "bb", install = FALSE); p_load(char = c("cc", "dd"))', 'pacman aa bb cc dd'],
  ['p_load(char = wanted); p_load(wanted, character.only = TRUE)', ''],
  ['box::use(aa, bb[f, g], short = cc[...], app/logic/dd, ./ee, ../ff[h],)', 'box aa bb cc'],
  ['# library(aa)\nx <- "library(bb) \\" cc::f"; y <- \'#\'; library(dd)', 'dd'],
  ['r"-(library(aa) )" bb::f)-"; `it\'s` <- 1; x %#% cc::f', 'cc'],
  ['all <- c("aa",\n "bb")\nsapply(all, require, character.only = TRUE)', 'aa bb'],
  ['all = c("aa")\nfor (p in all) {\n library(p, character.only = TRUE)\n}', 'aa'],
  ['lapply(c("aa", "bb"), function(p) library(p, character.only = TRUE))', 'aa bb'],
  ['p <- "aa"\np <- "bb"\nlibrary(p, character.only = TRUE)', ''],
  [
    'includeMarkdown("a.md"); ggplot2::geom_hex(); other::coord_map()',
    'markdown ggplot2 hexbin other',
  ],
  ['if (!require(aa)) remotes::install_github("user/aa")', 'aa'],
  ['library("--option"); library("a b")', ''],
])('%j names %j', (code, names) => expect(namesIn(code)).toBe(names));

test('a package that is only probed for is optional', () => {
  expect(packagesInCode(new RScript('\nrequireNamespace("aa", quietly = TRUE)'))).toEqual([
    { name: 'aa', optional: true, line: 2 },
  ]);
});

test('only the R code that a document runs counts', () => {
  const fence = '```';
  const document = `It's library(prose), with \`r inline::f()\`.
${fence}{r setup, echo=FALSE}
library(aa)
${fence}
${fence}{python}
library(snake)
${fence}
${fence}r
library(shown)
${fence}
${fence}{r}
#| eval: false
library(unrun)
${fence}
  ${fence}{R}
  bb::f()
  ${fence}`;
  expect(chunksOf(document).map(({ code }) => namesIn(code))).toEqual(['inline', 'aa', 'bb']);
});

test('no comment or string adds a package, or hides the next', () => {
  const piece = fc.oneof(
    fc.string(),
    fc.constantFrom('library(no)', 'no::f', '"', "'", '\\', '`', '#', 'r"('),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const text = pieces.join('');
      expect(namesIn(`# ${text}\nx <- ${JSON.stringify(text)}\nlibrary(yes)`)).toBe('yes');
    }),
  );
});

test('broken code gives only valid names', () => {
  const piece = fc.constantFrom(
    ...'library p_load box use :: ( ) [ ] , = " ` aa - char c'.split(' '),
    ' ',
  );
  fc.assert(
    fc.property(fc.array(piece, { size: 'medium' }), (pieces) =>
      packagesInCode(new RScript(pieces.join(''))).every(({ name }) => R_NAME.test(name)),
    ),
  );
});

test.each([
  ['dplyr (>= 1.1.0)', { name: 'dplyr', minimumVersion: '1.1.0' }],
  ['cran::dplyr@1.1-4', { name: 'dplyr', exactVersion: '1.1-4' }],
  ['dplyr==1.1.4', { name: 'dplyr', exactVersion: '1.1.4' }],
  [
    'user/repo@feature/x',
    { name: 'repo', source: { kind: 'github', repo: 'user/repo', ref: 'feature/x' } },
  ],
  [
    'https://github.com/user/repo.git',
    { name: 'repo', source: { kind: 'github', repo: 'user/repo' } },
  ],
  [
    'own=github::user/a-b/r',
    { name: 'own', source: { kind: 'github', repo: 'user/a-b', subdir: 'r' } },
  ],
  ['bioc::3.19/limma', { name: 'limma', source: { kind: 'bioconductor', release: '3.19' } }],
  [
    'url::https://example.org/aa_1.0.tar.gz',
    { name: 'aa', source: { kind: 'url', url: 'https://example.org/aa_1.0.tar.gz' } },
  ],
  ['--configure-args=x', undefined],
  ['aa"); system("x', undefined],
  ['user/repo@--upload-pack', undefined],
  ['user/repo/../../other', undefined],
  ['dplyr ggplot2', undefined],
])('the reference %s', (typed, expected) => expect(parseRReference(typed)).toEqual(expected));

test('no part of a reference can be an option or leave its quotes', () => {
  const piece = fc.constantFrom(
    ...'aa bb / @ - -- = bioc:: 1.0 " ( ) >= ; .. #'.split(' '),
    ' ',
    '\n',
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 7 }), (pieces) => {
      const { source, ...rest } = parseRReference(`aa${pieces.join('')}`) ?? {};
      for (const part of Object.values({ ...rest, ...source }))
        expect(part).toMatch(/^\w[\w./+-]*$/);
    }),
    { numRuns: 2000 },
  );
});
