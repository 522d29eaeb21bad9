import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Files } from '../../../e2e/support/files.js';
import { tempFolder } from '../../../e2e/support/unit.js';
import { relativePath } from '../forms/files.js';
import { packagesInCode } from './r-code.js';
import { loadsOf } from './r-loads.js';
import { reachOf } from './r-reach.js';
import { RScript } from './r-script.js';

const AROUND = `deploy.R analysis.R notes.Rmd README.Rmd dev/run.R dev/util.R tests/test.R
  scripts/fit.R scripts/util.R pages/one.R pages/deep/two.R`.split(/\s+/);
const NEARBY = 'analysis.R pages/deep/two.R pages/one.R';
const PAGES = 'pages/deep/two.R pages/one.R';

function reached(code: string, more: Files = {}): string {
  const dir = tempFolder({
    ...Object.fromEntries(AROUND.map((n) => [n, ''])),
    'app.R': code,
    ...more,
  });
  const app = { language: 'r', dir, entry: { kind: 'file', file: 'app.R' } } as const;
  const files = [...reachOf(app, { root: dir, exclude: [] }).reached.keys()];
  return files
    .slice(1)
    .map((file) => relativePath(dir, file))
    .sort()
    .join(' ');
}

test.each([
  ['# source("deploy.R")\nh1("scripts"); includeMarkdown("notes.Rmd")', ''],
  ['source("scripts/util.R", local = TRUE)', 'scripts/util.R'],
  ['source(".\\\\Scripts\\\\fit.r")', 'scripts/fit.R'],
  ['source(here::here("scripts", "fit.R"))', 'scripts/fit.R'],
  ['source("gone.R"); source("https://example.org/a.R")', ''],
  ['for (f in c("analysis.R", "pages/one.R")) source(f)', 'analysis.R pages/one.R'],
  ['all <- list.files("pages", "[.]R$")\nfor (f in all) {\n source(f)\n}', PAGES],
  ['all <- setdiff(dir("pages"), "one.R")\nlapply(all, function(f) source(f))', PAGES],
  ['fs::dir_ls("pages/") |>\n  purrr::walk(source)\nh1("dev")', PAGES],
  ['sapply(Sys.glob("scripts/*.R"), source)', 'scripts/fit.R scripts/util.R'],
  ['source(paste0("pages/deep/", input$page, ".R"))', 'pages/deep/two.R'],
  ['source(glue("pages/{name}.R"))', PAGES],
  ['source(paste0(name, ".R"))', NEARBY],
  [
    'all <- function(d) lapply(dir(d), source)\nall("dev")',
    `analysis.R dev/run.R dev/util.R ${PAGES}`,
  ],
  ['box::use(dplyr, pages/one[ui], x = ./scripts/util)', 'pages/one.R scripts/util.R'],
  ['import::from(analysis.R, fit)', 'analysis.R'],
  ['file.copy("notes.Rmd", copy); rmarkdown::render(copy)', 'notes.Rmd'],
  ['rmarkdown::render(paste0(kind, ".Rmd"))', 'notes.Rmd'],
])('%j reaches %j', (code, files) => expect(reached(code)).toBe(files));

test("R/, a list of packages, another app's folder and a document's children count", () => {
  const more = {
    'R/a.R': 'source("pages/one.R")',
    'dependencies.R': '',
    'inner/ui.R': 'rmarkdown::render("report.qmd")',
    'inner/stray.R': '',
    'report.qmd':
      '{{< include _a.qmd >}}\n```{r, child="b c.Rmd"}\n```\n```{r}\n#| file: analysis.R\n```',
    '_a.qmd': '',
    'b c.Rmd': '',
  };
  expect(reached('shiny::runApp("inner")', more)).toBe(
    'R/a.R _a.qmd analysis.R b c.Rmd dependencies.R inner/ui.R pages/one.R report.qmd',
  );
});

test('broken code is read without an error, and each token lies in its statement', () => {
  const piece = fc.constantFrom(
    ...'source lapply function for in library box::use ( ) { } [ ] , ; = <- x c "a.R" else'.split(
      ' ',
    ),
    '\n',
  );
  fc.assert(
    fc.property(fc.array(piece, { size: 'medium' }), (pieces) => {
      const code = new RScript(pieces.join(' '));
      loadsOf(code);
      packagesInCode(code);
      return code.tokens.every(
        (_, at) => code.statementOf(at).at <= at && at < code.statementOf(at).end,
      );
    }),
  );
});
