import type { Failure } from '../../shared/failure.js';

const TELL_AUTHOR = "Try again. If it keeps happening, send the details to the app's author.";

/** The page adds the log. */
export const bootFailed: Failure = {
  kind: 'boot-failed',
  title: 'The app stopped while it was starting.',
  advice: TELL_AUTHOR,
};

export const siteIncomplete = (file: string): Failure => ({
  kind: 'site-incomplete',
  title: 'A file that the app needs is missing.',
  advice: "Install the app again. If that does not help, send the details to the app's author.",
  log: `The Shinylive site has no ${file}.`,
});

export const serverFailed = (log: string): Failure => ({
  kind: 'crashed',
  title: 'The app stopped unexpectedly.',
  advice: 'Restart it to carry on.',
  log,
});

// Without one of these, Shinylive shows its spinner for ever and says nothing.
const VITAL_ASSET = new RegExp(
  '^/shinylive/(?:(?:shinylive|load-shinylive-sw|pyodide-worker|chunk-\\w+)\\.js' +
    '|pyodide/(?:pyodide\\.asm\\.\\w+|python_stdlib\\.zip|pyodide_py\\.tar|pyodide-lock\\.json|repodata\\.json)' +
    '|webr/(?:webr-worker\\.js|R(?:\\.bin)?\\.(?:js|wasm|data)))$',
);

/** Whether the app at the address `page` cannot start without this file. */
export const isVital = (urlPath: string, page: string): boolean =>
  VITAL_ASSET.test(urlPath) || ['/shinylive-sw.js', page, `${page}app.json`].includes(urlPath);
