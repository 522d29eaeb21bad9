import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AppSpec } from '../../config/manifest.js';
import { isSite } from '../../project/forms/site.js';
import type { Failure } from '../../shared/failure.js';
import { OutputTail } from '../../system/output-tail.js';
import { deferred } from '../../system/waiting.js';
import type { AppExit, Backend, RunningApp, StartContext } from '../backend.js';
import { choosePort, LOOPBACK } from '../port.js';
import { newSecret, SECRET_HEADER } from '../secret.js';
import { awaitConnection } from './boot-probe.js';
import { bootFailed, isVital, serverFailed, siteIncomplete } from './failures.js';
import { fileNameIn, rescueDownloads } from './page-downloads.js';
import { siteServer } from './site-server.js';
import { openSite } from './site.js';

/** Serves a Shinylive site from this process. R or Python then boots inside the page. */
export const shinyliveBackend: Backend = { start };

const BOOT_PROBE = `((${rescueDownloads.toString()})(${fileNameIn.toString()}),
  (${awaitConnection.toString()})(${JSON.stringify(bootFailed)}))`;

async function start(app: AppSpec, context: StartContext): Promise<RunningApp> {
  const { signal, log } = context;
  signal.throwIfAborted();
  const { dir, entry } = await asSite(app, context);
  const site = openSite(dir);
  const page = pagePath(isSite(entry) ? entry.page : undefined);
  const secret = newSecret();
  const output = new OutputTail();
  const ending = deferred<AppExit>();
  const fail = (failure: Failure) => ending.resolve({ failure });

  const server = createServer(
    siteServer(site, secret, (missing) => {
      log.debug(`The site has no ${missing}.`);
      if (isVital(missing, page)) fail(siteIncomplete(missing));
    }),
  );
  const port = await choosePort(app.id, context);
  await once(server.listen(port, LOOPBACK), 'listening');
  server.on('error', ({ message }) => fail(serverFailed(message)));
  const exited = ending.promise.then((exit) => close(server).then(() => exit));
  const stop = async () => {
    ending.resolve({});
    await exited;
  };
  if (signal.aborted) await stop();
  signal.throwIfAborted();

  context.report({ detail: `Starting ${app.language === 'r' ? 'R' : 'Python'}` });
  return {
    // The service worker answers the app's frame, and isolates it only when asked with `coi`.
    url: `http://${LOOPBACK}:${port}${page}?coi=1`,
    headers: { [SECRET_HEADER]: secret },
    exited,
    stop,
    output: () => output.toString(),
    pageOutput(line) {
      // Electron's own advice to developers, which no author can act on.
      if (line.startsWith('%cElectron Security Warning')) return;
      output.push(`${line}\n`);
      log.output(`${line}\n`);
    },
    bootProbe: BOOT_PROBE,
    contentVersion: site.version,
  };
}

async function asSite(app: AppSpec, context: StartContext): Promise<AppSpec> {
  if (isSite(app.entry)) return app;
  const { convertApps, asPageOf } = await import('./convert/convert.js');
  return asPageOf(await convertApps([app], context.manifest, context), app);
}

function pagePath(page = ''): string {
  const folders = page.split(/[/\\]/).filter((name) => name && name !== '.');
  return `/${folders.map((name) => `${encodeURIComponent(name)}/`).join('')}`;
}

function close(server: Server): Promise<void> {
  return new Promise((resolve) => {
    server.close(() => resolve());
    server.closeAllConnections();
  });
}
