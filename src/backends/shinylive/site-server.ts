import { timingSafeEqual } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import express, { type ErrorRequestHandler, type Express, type RequestHandler } from 'express';
import { isInside } from '../../system/folders.js';
import { SECRET_HEADER } from '../secret.js';
import { ASSETS_FOLDER, type ServedSite } from './site.js';

/** They make the page cross-origin isolated, which gives webR its shared memory. */
const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'cross-origin',
};

// Chromium keeps compiled WebAssembly for as long as it keeps the response. The shell empties its
// cache when the site's version changes, so nothing gets stale.
const KEEP = 'private, max-age=31536000, immutable';

// Types that Express guesses wrongly, or not at all. webR and Pyodide unpack compressed data
// themselves, so it is sent as it is, with no Content-Encoding.
const TYPES: Record<string, string> = {
  '.so': 'application/wasm',
  '.tgz': 'application/gzip',
  '.whl': 'application/zip',
  '.metadata': 'application/json',
};

/** Serves a site to whoever has the secret. `onMissing` gets the path of each absent file. */
export function siteServer(
  site: ServedSite,
  secret: string,
  onMissing: (path: string) => void,
): Express {
  const notFound: RequestHandler = (request, response) => {
    onMissing(request.path);
    response.sendStatus(404);
  };
  return express()
    .disable('x-powered-by')
    .use(admit(secret))
    .use(`/${ASSETS_FOLDER}`, files(site.assets, KEEP, site.version))
    .use(files(site.root, 'no-cache', site.version))
    .use(notFound)
    .use(plainError);
}

function admit(secret: string): RequestHandler {
  const expected = Buffer.from(secret);
  return (request, response, next) => {
    response.set({ ...ISOLATION_HEADERS, 'X-Content-Type-Options': 'nosniff' });
    const given = Buffer.from(request.get(SECRET_HEADER) ?? '');
    if (given.length === expected.length && timingSafeEqual(given, expected)) next();
    else response.sendStatus(403);
  };
}

function files(folder: string, cacheControl: string, version: string): RequestHandler {
  const serve = express.static(folder, {
    dotfiles: 'ignore',
    cacheControl: false,
    // Packages give all their files one fixed time, so a time says nothing about an update.
    lastModified: false,
    setHeaders(response, file, { size, mtimeMs }) {
      response.setHeader('Cache-Control', cacheControl);
      response.setHeader('ETag', `"${version.slice(0, 16)}-${size}-${Math.floor(mtimeMs)}"`);
      const type = TYPES[path.extname(file)];
      if (type) response.setHeader('Content-Type', type);
    },
  });
  return (request, response, next) =>
    leadsToOwnFile(folder, request.path) ? serve(request, response, next) : next();
}

/** Express refuses `..`, but would follow a link out of the folder. */
function leadsToOwnFile(folder: string, urlPath: string): boolean {
  try {
    const name = decodeURIComponent(urlPath).replace(/\/$/, '/index.html');
    const real = fs.realpathSync.native(path.join(folder, name));
    return isInside(fs.realpathSync.native(folder), real);
  } catch {
    return false;
  }
}

// Express's own error handler would print a stack with the paths of this computer.
const plainError: ErrorRequestHandler = (error: { status?: number }, _request, response, _next) => {
  if (response.headersSent) response.destroy();
  else response.set('Cache-Control', 'no-store').sendStatus(error.status ?? 500);
};
