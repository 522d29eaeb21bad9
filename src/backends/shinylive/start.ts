import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AppSpec } from '../../config/manifest.js';
import { isSite } from '../../project/forms/site.js';
import { failure } from '../../shared/failure.js';
import { text, type PlainKey } from '../../shared/messages.js';
import { LANGUAGE_NAME } from '../../shared/states.js';
import { OutputTail } from '../../system/output-tail.js';
import { deferred } from '../../system/waiting.js';
import type { AppExit, Backend, RunningApp, StartContext } from '../backend.js';
import { choosePort, LOOPBACK } from '../port.js';
import { newSecret, SECRET_HEADER } from '../secret.js';
import { awaitConnection } from './boot-probe.js';
import { fileNameIn, rescueDownloads } from './page-downloads.js';
import { siteServer } from './site-server.js';
import { isVital, openSite } from './site.js';

/** Serves a Shinylive site from this process. R or Python then boots inside the page. */
export const shinyliveBackend: Backend = { start };

const bootProbe = () => `((${rescueDownloads.toString()})(${fileNameIn.toString()},
  ${JSON.stringify(text('shinylive.download-failed'))}), (${awaitConnection.toString()})())`;

async function start(app: AppSpec, context: StartContext): Promise<RunningApp> {
  const { signal, log } = context;
  signal.throwIfAborted();
  const { dir, entry } = await asSite(app, context);
  const site = openSite(dir);
  const page = pagePath(isSite(entry) ? entry.page : undefined);
  const secret = newSecret();
  const output = new OutputTail();
  const ending = deferred<AppExit>();
  const fail = (kind: 'site-incomplete' | 'crashed', advice: PlainKey, detail: string) =>
    ending.resolve({ failure: failure(kind, { advice, log: detail }) });

  const server = createServer(
    siteServer(site, secret, (missing) => {
      log.debug(`The site has no ${missing}.`);
      if (!isVital(missing, page)) return;
      fail('site-incomplete', 'advice.install-site-again', `The Shinylive site has no ${missing}.`);
    }),
  );
  const port = await choosePort(app.id, context);
  await once(server.listen(port, LOOPBACK), 'listening');
  server.on('error', ({ message }) => fail('crashed', 'advice.restart', message));
  const exited = ending.promise.then((exit) => close(server).then(() => exit));
  const stop = async () => {
    ending.resolve({});
    await exited;
  };
  if (signal.aborted) await stop();
  signal.throwIfAborted();

  context.report({
    detail: text('progress.starting-runtime', { runtime: LANGUAGE_NAME[app.language] }),
  });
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
    bootProbe: bootProbe(),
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
