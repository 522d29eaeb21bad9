// The fixtures were captured from these folders. Add to them freely, but change nothing.
import { rApp, pyApp } from '../support/apps.js';
import type { Files } from '../support/files.js';

export const SUITE_SLUG = 'field-work';
export const LONE_SLUG = 'lone-app';

const below = (folder: string, files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

/** Shows its data folder, and each text file that is there or beside its source. */
const notesApp = (setup = '') =>
  rApp({
    setup: `${setup}
data_dir <- Sys.getenv("SHINYDESK_DATA_DIR")
show <- function(dir) {
  names <- list.files(dir, "txt$")
  paste(names, vapply(file.path(dir, names), readLines, ""), sep = ": ", collapse = "; ")
}`,
    ui: `p(id = "data-dir", data_dir), p(id = "data", show(data_dir)), p(id = "beside", show("."))`,
  });

/** An app with no config, whose identity comes from its folder's name. */
export const loneApp = notesApp();

const SHIPPED_TEXTS: Record<'1.0.0' | '1.1.0', Files> = {
  '1.0.0': { 'edited.txt': 'first\n', 'untouched.txt': 'first\n', 'retired.txt': 'first\n' },
  '1.1.0': { 'edited.txt': 'second\n', 'untouched.txt': 'second\n' },
};

/** The release shipped 1.0.0 of this suite. The tests ship 1.1.0, as an author's update would. */
export const suite = (version: keyof typeof SHIPPED_TEXTS, server: string): Files => ({
  '_shinyelectron.yml': JSON.stringify({
    app: { name: 'Field Work', version },
    build: { runtime_strategy: 'system' },
    desktop: { bridge: true, writable_app_dir: true },
    permissions: { devices: ['camera', 'microphone'] },
    lifecycle: { prompt_runtime_version: true },
    dependencies: { r: { repos: [server] }, python: { index_urls: [`${server}/simple`] } },
    apps: [
      { id: 'Notes', name: 'Notes', path: 'notes' },
      { id: 'sums', name: 'Sums', path: 'sums' },
      { id: 'site', name: 'Site', path: 'site' },
    ],
  }),
  '.env': 'TOKEN=left out of an export\n',
  ...below('notes', { ...notesApp('library(tiny)'), ...SHIPPED_TEXTS[version] }),
  ...below('sums', { ...pyApp({ setup: 'import tiny' }), 'requirements.txt': 'tiny\n' }),
  // The least that passes for a Shinylive site: only what is stored about it matters here.
  ...below('site', {
    'index.html': `<!doctype html><p id="greeting">Hello</p><iframe class="app-frame"
      srcdoc="<script>Shiny = { shinyapp: { config: {} } }</script>"></iframe>`,
    'app.json': '[{"name": "app.py", "content": ""}]',
    'shinylive-sw.js': '',
    'shinylive/shinylive.js': '',
  }),
});

/** It has one error and one warning. */
export const faultyApp = rApp({ config: 'build:\n  type: py-shiny\n  colour: red\n' });

export const downloadingApp = (python: object): Files =>
  pyApp({
    config: JSON.stringify({
      build: { runtime_strategy: 'auto-download' },
      dependencies: { python },
    }),
  });

/** The release knew the address of this Python by heart, and so could pin it with no network. */
export const PINNED_PYTHON = { version: '3.13.15' };
