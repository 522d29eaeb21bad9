import fs from 'node:fs';
import path from 'node:path';
import type { Language } from '../../src/shared/states.js';
import { writeFiles } from '../support/files.js';
import { root } from '../support/paths.js';

/** What `#result`, inside `iframe.app-frame`, shows for the default code. */
export const RESULT = { python: 'Python says 5050', r: 'R says 5050' };

const DEFAULT_CODE = {
  python: 'f"Python says {sum(range(101))}"',
  r: 'paste("R says", sum(1:100))',
};

/**
 * Writes a site that is laid out like a Shinylive export, with the real Pyodide or webR but
 * without Shiny. The last value of `code` becomes the app's one output.
 */
export function writeSite(
  folder: string,
  language: Language = 'python',
  code: string = DEFAULT_CODE[language],
): string {
  copyWebFiles(folder, language);
  writeFiles(folder, { 'index.html': page(language, '') });
  return writeSiteApp(folder, language, code);
}

/** Replaces the app of a site, and nothing else. */
export function writeSiteApp(folder: string, language: Language, code: string): string {
  const name = language === 'r' ? 'app.R' : 'app.py';
  return writeFiles(folder, {
    'app.json': JSON.stringify([{ name, content: code, type: 'text' }]),
  });
}

/** The same parts, as Posit's Python command expects to find its downloaded web assets. */
export function writeWebAssets(folder: string): void {
  copyWebFiles(folder, 'python');
  const lockFile = 'shinylive/pyodide/pyodide-lock.json';
  const { info } = JSON.parse(fs.readFileSync(path.join(folder, lockFile), 'utf8'));
  const numpy = {
    name: 'numpy',
    version: '2.0.2',
    file_name: 'numpy.whl',
    depends: [],
    imports: ['numpy'],
  };
  writeFiles(folder, {
    [lockFile]: JSON.stringify({ info, packages: { numpy } }),
    'export_template/index.html': page('{{APP_ENGINE}}', '{{REL_PATH}}'),
    'shinylive/examples.json': '[]',
    'shinylive/pyodide/numpy.whl': '',
    'shinylive/pyodide/pyodide.asm.js': '',
  });
  for (const empty of ['scripts', 'shinylive/webr', 'shinylive/pyodide/fonts']) {
    fs.mkdirSync(path.join(folder, empty));
  }
}

function copyWebFiles(folder: string, language: Language): void {
  const copy = (from: string, to: string) =>
    fs.cpSync(path.join(root, from), path.join(folder, to), {
      recursive: true,
      filter: (file) => !/\.(map|d\.ts)$/.test(file),
    });
  copy('e2e/shinylive/web', '.');
  if (language === 'r') return copy('node_modules/webr/dist', 'shinylive/webr');
  for (const name of ['pyodide.mjs', 'pyodide.asm.mjs']) {
    copy(`node_modules/pyodide/${name}`, `shinylive/${name}`);
  }
  for (const name of ['pyodide.asm.wasm', 'python_stdlib.zip', 'pyodide-lock.json']) {
    copy(`node_modules/pyodide/${name}`, `shinylive/pyodide/${name}`);
  }
}

const page = (engine: string, toRoot: string) => `<!doctype html>
<meta charset="utf-8">
<title>A site for tests</title>
<script type="module" src="./${toRoot}shinylive/load-shinylive-sw.js"></script>
<script type="module">
  import { runExportedApp } from "./${toRoot}shinylive/shinylive.js";
  runExportedApp({ id: "root", appEngine: "${engine}" });
</script>
<body style="margin: 0; overflow: hidden"><div id="root"></div></body>
`;
