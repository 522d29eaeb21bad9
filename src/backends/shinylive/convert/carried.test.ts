import fs from 'node:fs';
import path from 'node:path';
import { loadPyodide } from 'pyodide';
import { WebR } from 'webr';
import { expect, test } from 'vitest';
import { resources } from '../../../../e2e/support/paths.js';
import { tempFolder } from '../../../../e2e/support/unit.js';
import { packagesInCode } from '../../../project/needs/r-code.js';
import { RScript } from '../../../project/needs/r-script.js';
import { copyFiles } from './app-files.js';
import { hideCarriedFromDownloads, withCarried } from './carried.js';

const APP = `# Größe: shinydesk::notify
plain <- "library(shinydesk)"
first <- "Done" |> shinydesk :: notify()
library(shinydesk); require("shinydesk", character.only = TRUE)
stopifnot(requireNamespace('shinydesk', quietly = TRUE))
toString(c(plain, first, is_desktop(), is.null(choose_file()), dir.exists(data_dir())))`;

test('webR loads the package from an app in which no scan finds its name', async () => {
  const dir = tempFolder({
    'app.R': APP,
    DESCRIPTION: 'Title: Uses shinydesk, too\nImports: a,\n  shinydesk (>= 0.1),\n  b\n',
  });
  const own = new Map(fs.readdirSync(dir).map((name) => [name, path.join(dir, name)]));
  const [files, copy] = [withCarried(own, 'r', resources), tempFolder()];
  await copyFiles(files, copy, new AbortController().signal);
  hideCarriedFromDownloads(files, copy);
  const read = (name: string) => fs.readFileSync(path.join(copy, name), 'utf8');
  expect(read('DESCRIPTION')).toBe('Title: Uses shinydesk, too\nImports: a,\n  b\n');
  expect(read('app.R')).toContain('# Größe: shinydesk::notify');
  expect(JSON.stringify(packagesInCode(new RScript(APP)))).toContain('shinydesk');
  expect(packagesInCode(new RScript(read('app.R')))).toEqual([]);

  const webR = new WebR();
  try {
    await webR.init();
    await webR.FS.mkdir('/app');
    await webR.FS.mount('NODEFS', { root: copy }, '/app');
    const result = await webR.evalRString('setwd("/app"); source("app.R")$value');
    expect(result).toBe('library(shinydesk), FALSE, FALSE, TRUE, TRUE');
  } finally {
    webR.close();
  }
}, 300_000);

test('Pyodide loads the package, which only an app that names it gets', async () => {
  const filesFor = (code: string) => {
    const app = path.join(tempFolder({ 'app.py': code }), 'app.py');
    return withCarried(new Map([['app.py', app]]), 'python', resources);
  };
  expect([...filesFor('import os').keys()]).toEqual(['app.py']);
  const code = `from shinydesk import desktop
str([desktop.is_desktop(), desktop.choose_file(), desktop.data_dir().is_dir()])`;
  const copy = tempFolder();
  await copyFiles(filesFor(code), copy, new AbortController().signal);
  const pyodide = await loadPyodide();
  pyodide.mountNodeFS('/app', copy);
  const result = pyodide.runPython(`import sys; sys.path.insert(0, "/app")\n${code}`);
  expect(result).toBe('[False, None, True]');
}, 300_000);
