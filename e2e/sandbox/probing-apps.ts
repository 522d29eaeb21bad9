import { expect, type Page } from '@playwright/test';
import { pyApp, rApp } from '../support/apps.js';
import type { Files } from '../support/files.js';

export const DENIED = 'denied';

const STOP_FILE = 'stopped.txt';

/** An R app that does as `probe` tells it, and leaves stopped.txt in its data when it stops. */
export const probingR = (config: string): Files =>
  rApp({
    config,
    setup: `
data <- Sys.getenv("SHINYDESK_DATA_DIR")
onStop(function() writeLines("hook ran", file.path(data, "${STOP_FILE}")))
actions <- list(
  read = function(x) readLines(x),
  write = function(x) { unlink(x); writeLines("written", x); "ok" },
  list = function(x) paste(list.files(x, all.files = TRUE, no.. = TRUE), collapse = " "),
  connect = function(x) { close(socketConnection("127.0.0.1", as.integer(x), timeout = 5)); "ok" },
  env = function(x) Sys.getenv(x),
  open = function(x) paste(Sys.readlink(list.files("/proc/self/fd", full.names = TRUE)), collapse = " "),
  opened = function(x) readLines(input_file()),
  package = function(x) getExportedValue(x, "hello")(),
  detach = function(x) { system2("setsid", c("env", "-i", "sleep", x), wait = FALSE); "ok" },
  busy = function(x) { writeLines("", file.path(data, "busy")); repeat Sys.sleep(0.1) }
)`,
    ui: 'textOutput("answer")',
    server: `input_file <<- function() isolate(input$desktop_open_file)
  output$answer <- renderText({
    ask <- req(input$ask)
    paste0(ask$id, ":", tryCatch(actions[[ask$action]](ask$x), error = function(e) "${DENIED}"))
  })`,
  });

/** The same in Python. */
export const probingPython = (config: string): Files =>
  pyApp({
    config,
    setup: `
import atexit, importlib, socket, subprocess
from pathlib import Path
from shiny import req
data = Path(os.environ["SHINYDESK_DATA_DIR"])
atexit.register(lambda: (data / "${STOP_FILE}").write_text("hook ran\\n"))
def write(x):
    Path(x).unlink(missing_ok=True)
    Path(x).write_text("written\\n")
def detach(x):
    subprocess.Popen(["/bin/sleep", x], env={}, start_new_session=True)
actions = {
    "read": lambda x: Path(x).read_text().strip(),
    "write": write,
    "list": lambda x: " ".join(sorted(os.listdir(x))) if os.path.isdir(x) else "",
    "connect": lambda x: socket.create_connection(("127.0.0.1", int(x)), 5).close(),
    "abstract": lambda x: socket.socket(socket.AF_UNIX).connect("\\0" + x),
    "pair": lambda x: socket.socketpair(socket.AF_UNIX, getattr(socket, x)) and None,
    "link": lambda x: os.symlink(*x.split("|")),
    "env": lambda x: os.environ.get(x, ""),
    "package": lambda x: importlib.import_module(x).hello(),
    "detach": detach,
}`,
    ui: 'ui.output_text("answer")',
    server: `@render.text
def answer():
    ask = req(input.ask())
    try:
        result = actions[ask["action"]](ask["x"])
    except (OSError, ImportError):
        result = "${DENIED}"
    return f"{ask['id']}:{'ok' if result is None else result}"`,
  });

let asked = 0;

/** Sends a command to a probing app, and gives the start of the answer to come. */
export async function tell(page: Page, action: string, x: string | number = ''): Promise<string> {
  const ask = { id: ++asked, action, x: String(x) };
  await expect(page.locator('#greeting')).toContainText('Hello');
  await page.evaluate((value) => (window as any).Shiny.setInputValue('ask', value), ask);
  return `${ask.id}:`;
}

export async function probe(page: Page, action: string, x: string | number = ''): Promise<string> {
  const start = await tell(page, action, x);
  await expect(page.locator('#answer')).toHaveText(new RegExp(`^${start}`));
  return (await page.textContent('#answer'))!.slice(start.length);
}

/** Calls a method of `window.desktop`, and gives its result or its error's text. */
export const pick = (page: Page, method: string, title: string): Promise<string> =>
  page.evaluate(
    ([name, text]) => (window as any).desktop[name!]({ title: text }).catch(String),
    [method, title],
  );
