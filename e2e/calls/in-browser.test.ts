import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../support/paths.js';
import { shinyPython } from '../support/python.js';
import { tempFolder } from '../support/unit.js';

/** Each reads the same in both languages. */
const RESULTS = {
  'is_desktop()': 'false',
  'choose_file(types = "csv")': 'nothing',
  'choose_folder()': 'nothing',
  'choose_save_path(start = "a.csv")': 'nothing',
  'opened_file()': 'nothing',
  'open_externally("a.csv")': 'false',
  'reveal_file("a.csv")': 'false',
  'notify("Done")': 'false',
  'set_window_title("A")': 'false',
  'set_unsaved()': 'false',
  'set_taskbar_progress(0.5)': 'false',
  'add_menu_item("a", "A")': 'false',
  'remove_menu_item("a")': 'false',
  'get_secret("DB_PASSWORD")': 'from the environment',
  'get_secret("NOT_SET")': 'nothing',
  'forget_secret("DB_PASSWORD")': 'false',
  'set_taskbar_progress(50)': expect.stringContaining('from 0 to 1'),
  'notify(1)': expect.stringContaining('`message` must be'),
  'data_dir()': expect.stringMatching(/^\/.*shinydesk/),
};

const SCRIPTS = {
  R: `source("r/R/desktop.R")
for (code in commandArgs(TRUE)) {
  value <- tryCatch(eval(str2lang(code)), error = conditionMessage)
  writeLines(if (is.null(value)) "nothing" else if (isFALSE(value)) "false" else value)
}`,
  Python: `import sys
sys.path.insert(0, "python")
from shinydesk.desktop import *
for code in sys.argv[1:]:
    try:
        value = eval(code)
    except (TypeError, ValueError) as error:
        value = error
    print("nothing" if value is None else "false" if value is False else value)`,
};

test.runIf(process.platform !== 'win32').each(['R', 'Python'] as const)(
  'outside shinydesk, each %s function gives its stated result',
  async (language) => {
    const home = tempFolder({ script: SCRIPTS[language] });
    const command = language === 'R' ? 'Rscript' : await shinyPython();
    const own = { DB_PASSWORD: 'from the environment', PYTHONDONTWRITEBYTECODE: '1' };
    const env = { PATH: process.env.PATH, HOME: home, ...own };
    const args = [path.join(home, 'script'), ...Object.keys(RESULTS)];
    const printed = execFileSync(command, args, { cwd: root, env, encoding: 'utf8' });
    expect(printed.trim().split('\n')).toEqual(Object.values(RESULTS));
  },
);
