import path from 'node:path';
import fc from 'fast-check';
import { beforeEach, expect, test, vi } from 'vitest';
import type { Files } from '../../../../e2e/support/files.js';
import { tempFolder } from '../../../../e2e/support/unit.js';
import { loadProject } from '../../load-project.js';
import { importsOf } from './imports.js';
import { statementsOf } from './statements.js';

beforeEach(() => {
  vi.stubEnv('VIRTUAL_ENV', '').stubEnv('CONDA_PREFIX', '');
  return () => vi.unstubAllEnvs();
});

async function detect(files: Files) {
  const { apps, problems } = await loadProject(tempFolder(files), { purpose: 'run' });
  return {
    names: apps[0]?.dependencies.packages.map(({ name }) => name),
    problems: problems.map(
      ({ file, line, message }) => `${path.basename(file)}:${line}: ${message}`,
    ),
  };
}

test('with no list, what the app can reach counts, and no name is guessed', async () => {
  const { names, problems } = await detect({
    'app.py': `import os, numpy as np, helpers
from shiny import App
from google.cloud import storage
from own.tools import plot
try:
    import ujson, extra
except ImportError:
    pass
if TYPE_CHECKING:
    import polars
if __name__ == "__main__":
    import typer
def later():
    import yaml`,
    'helpers.py': '\nimport inhouse\nimport app',
    'extra.py': 'import torch',
    'src/own/__init__.py': 'from . import base',
    'src/own/base.py': 'import sklearn.svm',
    'src/own/tools/plot.py': 'from ..base import x\nimportlib.import_module("PIL.Image")',
    'src/own/unused.py': 'import scipy',
    'deploy.py': 'import rsconnect',
    'yaml/settings.yml': '',
  });
  expect(names).toEqual([
    'shiny',
    'numpy',
    'google-cloud-storage',
    'PyYAML',
    'pillow',
    'scikit-learn',
  ]);
  expect(problems).toEqual([
    expect.stringMatching(/^app.py:undefined: No list of packages/),
    expect.stringMatching(/^helpers.py:2: .*"inhouse", so none is installed/),
  ]);
});

test("the author's environment and config beat the table", async () => {
  const record = (name: string, file: string) => ({
    [`.venv/lib/python3.12/site-packages/${name}-1.dist-info/METADATA`]: `Name: ${name}\n`,
    [`.venv/lib/python3.12/site-packages/${name}-1.dist-info/RECORD`]: `${file},sha256=0,1\n`,
  });
  const { names, problems } = await detect({
    'app.py': 'import cv2, psycopg2, private\nfrom rare.sub import thing',
    'shinydesk.yml': 'dependencies: {python: {packages: psycopg2}}',
    '.venv/pyvenv.cfg': '',
    ...record('opencv-python-headless', 'cv2/__init__.py'),
    ...record('rare-things', 'rare/sub.cpython-312-x86_64-linux-gnu.so'),
    ...record('private', 'private.py'),
    '.venv/lib/python3.12/site-packages/private-1.dist-info/direct_url.json': '{}',
  });
  expect(names).toEqual(['shiny', 'opencv-python-headless', 'rare-things', 'psycopg2']);
  expect(problems.join()).toContain('"private", so none is installed');
});

test('each import is found on its line, and none in a string or a comment', () => {
  const real = [
    'import m',
    'import m as n',
    'from m import (a,\n b)',
    'from m \\\n import a',
    'x = 1; import m',
    'if x: import m',
  ];
  const other = [
    '# import no',
    '"""\nimport no\n"""',
    "x = '\\'; import no'",
    'f(\n"#", [\n1])',
    'important = import_all',
    'x = "open',
    '',
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...real, ...other)), (pieces) => {
      const expected = pieces.flatMap((piece, index) =>
        real.includes(piece)
          ? { module: 'm', line: [...pieces.slice(0, index), ''].join('\n').split('\n').length }
          : [],
      );
      expect(importsOf(statementsOf(pieces.join('\n')))).toMatchObject(expected);
    }),
  );
});

test('with a list, an imported extra is added, and an unlisted import is only named', async () => {
  const { names, problems } = await detect({
    'app.py': 'import numpy, inhouse\nimport seaborn',
    'pyproject.toml': `[project]
dependencies = ["scipy"]
optional-dependencies = { app = ["inhouse>=2", "pytest"] }`,
  });
  expect(names).toEqual(['shiny', 'scipy', 'inhouse']);
  expect(problems).toEqual([expect.stringMatching(/^app.py:2: .*seaborn, which pyproject.toml/)]);
});
