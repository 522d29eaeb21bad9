import { once } from 'node:events';
import fs from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import type { Files } from '../../../e2e/support/files.js';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import { loadProject } from '../../project/load-project.js';
import { shinyliveBackend } from './start.js';

const DATA = gzipSync('a library');
const SITE: Files = {
  'index.html': '<!doctype html>',
  'app.json': '[]',
  'shinylive-sw.js': '',
  '.env': 'PRIVATE',
  'shinylive/pyodide/pyodide.asm.wasm': '0123456789',
  'shinylive/pyodide/pyodide.mjs': '',
  'shinylive/webr/library.data.gz': DATA,
  'shinylive/webr/packages/a.tgz': DATA,
  'shinylive/webr/libRblas.so': '',
};

async function serve(dir: string) {
  const { manifest } = await loadProject(dir, { purpose: 'run' });
  const { context } = testContext();
  const running = await shinyliveBackend.start(manifest!.apps[0], {
    ...context,
    manifest: manifest!,
  });
  onTestFinished(() => running.stop());
  const { hostname: host, port } = new URL(running.url);
  // Unlike fetch, this sends the path as it is.
  async function get(urlPath: string, more: Record<string, string> = {}) {
    const sent = request({
      host,
      port,
      path: urlPath,
      agent: false,
      headers: { ...running.headers, ...more },
    });
    const [response] = (await once(sent.end(), 'response')) as [IncomingMessage];
    const body = Buffer.concat(await response.toArray());
    return { status: response.statusCode, headers: response.headers, body };
  }
  return { running, get };
}

test('every kind of response is isolated, and none comes without the secret', async () => {
  const { running, get } = await serve(tempFolder(SITE));
  expect(running.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?coi=1$/);
  const wasm = '/shinylive/pyodide/pyodide.asm.wasm';
  const [[secretName, secret]] = Object.entries(running.headers);
  const whole = await get(wasm);
  const responses = [
    whole,
    await get(wasm, { range: 'bytes=2-4' }),
    await get('/shinylive/webr'),
    await get(wasm, { 'if-none-match': whole.headers.etag! }),
    await get('/', { [secretName]: '' }),
    await get(wasm, { [secretName]: 'x'.repeat(secret.length) }),
    await get('/absent.txt'),
    await get(wasm, { range: 'bytes=99-' }),
  ];
  expect(responses.map(({ status }) => status)).toEqual([200, 206, 301, 304, 403, 403, 404, 416]);
  expect(responses[1].body.toString()).toBe('234');
  for (const { headers } of responses) {
    expect(headers).toMatchObject({
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-embedder-policy': 'require-corp',
      'cross-origin-resource-policy': 'cross-origin',
    });
  }
});

test('files have the types and the caching that the engines need', async () => {
  const { get } = await serve(tempFolder(SITE));
  const types = {
    'pyodide/pyodide.asm.wasm': 'application/wasm',
    'pyodide/pyodide.mjs': 'text/javascript; charset=utf-8',
    'webr/library.data.gz': 'application/gzip',
    'webr/packages/a.tgz': 'application/gzip',
    'webr/libRblas.so': 'application/wasm',
  };
  for (const [name, type] of Object.entries(types)) {
    const { headers, body } = await get(`/shinylive/${name}`, { 'accept-encoding': 'gzip' });
    expect(headers['content-type']).toBe(type);
    expect(headers['content-encoding']).toBeUndefined();
    expect(headers['cache-control']).toContain('immutable');
    expect(body).toEqual(Buffer.from(SITE[`shinylive/${name}`] as string));
  }
  for (const name of ['/', '/app.json', '/shinylive-sw.js']) {
    expect((await get(name)).headers['cache-control']).toBe('no-cache');
  }
});

test('no path leads outside the site, or to a hidden file', async () => {
  const outer = tempFolder({ 'private.txt': 'PRIVATE', 'beside/index.html': 'PRIVATE' });
  const site = path.join(outer, 'site');
  fs.cpSync(tempFolder(SITE), site, { recursive: true });
  fs.symlinkSync(outer, path.join(site, 'link'), 'junction');
  fs.symlinkSync(outer, path.join(site, 'shinylive', 'link'), 'junction');
  const { get } = await serve(site);
  for (const name of ['/.env', '/../private.txt', '/link/private.txt', '/shinylive/link/beside/']) {
    expect((await get(name)).status).toBe(404);
  }
  const step = fc.constantFrom(
    '..',
    '%2e%2e',
    '..%2f..',
    '..%5c',
    '',
    '.',
    '%',
    '%00',
    'link',
    'shinylive',
  );
  const last = fc.constantFrom('private.txt', '.env', '%2eenv', 'beside/');
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 4 }), last, async (steps, name) => {
      const { status, body } = await get(`/${[...steps, name].join('/')}`);
      expect([400, 403, 404]).toContain(status);
      expect(body.toString()).not.toMatch(/PRIVATE|sd-test/);
    }),
  );
});

test('a missing engine ends the app with the cause; other missing files do not', async () => {
  const { running, get } = await serve(tempFolder(SITE));
  expect((await get('/shinylive/webr/packages/metadata.rds')).status).toBe(404);
  expect((await get('/')).status).toBe(200);
  await get('/shinylive/webr/R.wasm').catch(() => {});
  expect((await running.exited).failure).toMatchObject({
    kind: 'site-incomplete',
    log: expect.stringContaining('R.wasm'),
  });
  await expect(get('/')).rejects.toThrow('ECONNREFUSED');
});

test('the content version changes with any file, and only then', async () => {
  const site = tempFolder(SITE);
  const versionNow = async () => {
    const { running } = await serve(site);
    await Promise.all([running.stop(), running.stop()]);
    expect(await running.exited).toEqual({});
    return running.contentVersion;
  };
  const first = await versionNow();
  expect(await versionNow()).toBe(first);
  fs.appendFileSync(path.join(site, 'shinylive/webr/libRblas.so'), 'new');
  expect(await versionNow()).not.toBe(first);
});
