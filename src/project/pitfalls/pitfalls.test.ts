import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Files } from '../../../e2e/support/files.js';
import { tempFolder } from '../../../e2e/support/unit.js';
import { relativePath } from '../forms/files.js';
import { loadProject } from '../load-project.js';
import { pitfallsOf } from './index.js';
import { pythonSources } from './python-sources.js';

async function warnings(files: Files) {
  const dir = tempFolder(files);
  const { manifest } = await loadProject(dir, { purpose: 'check' });
  return pitfallsOf(manifest!).map(
    ({ file, line, message }) => `${relativePath(dir, file)}:${line} ${message}`,
  );
}

/** The lines that end in `# !` are to be warned of, and no others. */
async function expectMarked(name: string, code: string, more: Files) {
  const marked = code
    .split('\n')
    .flatMap((text, index) => (text.endsWith('# !') ? `${name}:${index + 1}` : []));
  const found = await warnings({ [name]: code, ...more });
  expect(found.map((one) => one.split(' ')[0])).toEqual(marked);
  expect(found.join()).not.toContain('hunter2');
}

const SETTINGS = 'TOKEN=hunter2\r\n# OLD=1\r\nexport MODE = x\r\nGIVEN=1\r\n';
const CONFIG = 'desktop: {env: {GIVEN: a}}\npermissions: {filesystem: [/mnt/share]}';

test('in R', () =>
  expectMarked(
    'app.R',
    String.raw`setwd(dirname(rstudioapi::getActiveDocumentContext()$path)) # !
# setwd("C:/Users/me")
if (rstudioapi::isAvailable()) {
  rstudioapi::viewer("a")
}
try(setwd(dirname(getSourceEditorContext()$path)))
ask <- function() {
  if (!interactive()) return()
  rstudioapi::askForPassword()
}
a <- read.csv("C:\\Users\\me\\a.csv") # !
folder <- "/Users/me/data" # !
b <- readRDS("/data/b.rds") # !
load("~/work/c.RData") # !
if (file.exists("/home/me/a.csv")) read.csv("/home/me/a.csv")
tags$a(href = "/home/about/us", img(src = "../logo.png"))
textInput("x", "Folder", "C:/data"); gsub("../", "", x); paste0(base, "/srv/a/b")
readLines("/proc/meminfo"); read.csv("/mnt/share/a.csv"); "a/../b"; strsplit(x, ".."); sprintf("../%s", page)
source("../shared.R") # !
read.csv(file.path("..", "a.csv")) # !
Sys.getenv("TOKEN") # !
Sys.getenv(c("OLD", "GIVEN", "HOME")); list("TOKEN")
jsonlite::read_json("credentials.json") # !`,
    {
      '.Renviron': SETTINGS,
      'shinydesk.yml': CONFIG,
      'credentials.json': '',
      'deploy.R': 'setwd("C:/me")',
    },
  ));

test('in Python', () =>
  expectMarked(
    'app.py',
    String.raw`"""Reads C:/Users/me."""
from shiny import App
a = pd.read_csv(
    r"C:\Users\me\a.csv", # !
)
b = open("/data/b.txt") # !
c = Path(__file__).resolve().parent.parent / "data" # !
d = Path(__file__).parent / "data"
e = pd.read_csv("../e.csv") # !
try:
    f = open("/home/me/f.txt")
except OSError:
    f = None
@api.get("/home/user/list")
def listing():
    return os.environ["TOKEN"] # !
os.environ.get("MODE", "x") # !
os.environ["TOKEN"] = os.getenv("GIVEN")
load_dotenv(".env")
if __name__ == "__main__":
    os.chdir("/Users/me/app")`,
    { '.env': SETTINGS, 'shinydesk.yml': CONFIG, 'train.py': 'open("/data/x")' },
  ));

test('a path may climb within the project, and a document has its own lines', async () => {
  expect(
    await warnings({
      'app/app.R': 'read.csv("../data/a.csv")\nrmarkdown::render("r.Rmd")\nshinyApp(ui, server)',
      'app/r.Rmd': Buffer.from(
        '\uFEFF# C:/Users\r\n\r\n```{r}\r\nload("../../a.rda")\r\n```\r\n',
        'utf16le',
      ),
    }),
  ).toEqual([expect.stringMatching(/^app\/r\.Rmd:4 "\.\.\/\.\.\/a\.rda" leads out/)]);
});

test('each Python string is placed on its own line', () => {
  const gap = fc.constantFrom(' ', '\n', '\n\n  ', ' # note\n');
  fc.assert(
    fc.property(fc.array(gap), (gaps) => {
      const text = `x = 1\nf(${gaps.map((one, index) => `${one}"<${index}>",`).join('')})`;
      for (const { kind, text: string, line } of pythonSources('', text)[1]!.code.tokens)
        if (kind === 'string') expect(text.split('\n')[line - 1]).toContain(string);
    }),
  );
});
