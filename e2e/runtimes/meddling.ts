import path from 'node:path';
import type { Desk } from '../support/desk.js';
import { writeFiles } from '../support/files.js';

/** A user's own settings for R and Python, each of which breaks a runtime that takes it up. */
export function meddlingEnv(desk: Desk): NodeJS.ProcessEnv {
  const stopR = 'quit(status = 9)\n';
  const folder = writeFiles(path.join(desk.folder, 'meddling'), {
    'profile.R': stopR,
    'sitecustomize.py': 'import os; os._exit(9)\n',
  });
  writeFiles(desk.home, { '.Rprofile': stopR, '.Renviron': `R_LIBS=${folder}\n` });
  const libraries = ['R_LIBS', 'R_LIBS_USER', 'R_LIBS_SITE', 'R_HOME', 'PYTHONPATH', 'PYTHONHOME'];
  return {
    ...Object.fromEntries(libraries.map((name) => [name, folder])),
    R_PROFILE: path.join(folder, 'profile.R'),
    R_PROFILE_USER: path.join(folder, 'profile.R'),
  };
}

/** R code for the folders that the app's R uses, and that an R which it starts by name does. */
export const R_FOLDERS = `c(R.home(), .libPaths()[basename(.libPaths()) != "carried"], find.package("shiny"), system2("Rscript", c("-e", shQuote('writeLines(c(R.home(), .libPaths(), find.package("shiny")))')), stdout = TRUE))`;

/** The same in Python, which needs `shiny`, `subprocess` and `sys` imported. */
export const PYTHON_FOLDERS = `[sys.base_prefix, shiny.__file__, *subprocess.check_output(["python3", "-c", "import sys, shiny; print(sys.base_prefix); print(shiny.__file__)"], text=True).splitlines()]`;
