import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { serveDownloads, sha256, type Fault } from '../../../e2e/runtimes/download-server.js';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import { downloadFile, type Download } from './download-file.js';
import { isAllowedHop } from './secure-fetch.js';

const CONTENT = randomBytes(1_000_000);

async function setUp(...faults: Fault[]) {
  const server = await serveDownloads({ file: CONTENT });
  onTestFinished(server.close);
  server.faults.push(...faults);
  const test = testContext();
  const file = path.join(tempFolder(), 'file');
  const usual = { url: `${server.url}/file`, file, label: 'R 4.6.1', sha256: sha256(CONTENT) };
  const download = (more: Partial<Download> = {}) =>
    downloadFile({ ...usual, retryDelaysMs: [1, 1], ...more }, test.context);
  const ranges = () => server.requests.map(({ headers }) => headers.range);
  const expectWhole = () => {
    expect(sha256(fs.readFileSync(file))).toBe(sha256(CONTENT));
    expect(fs.readdirSync(path.dirname(file))).toEqual(['file']);
  };
  return { ...test, server, file, download, ranges, expectWhole };
}

const failureOfKind = (kind: string, log = '') => ({
  failure: { kind, log: expect.stringContaining(log) },
});

describe('downloadFile', () => {
  it('reports a percent that only grows', async () => {
    const { download, progress, expectWhole } = await setUp();
    await download();
    expectWhole();
    const percents = progress.flatMap(({ percent }) => percent ?? []);
    expect(percents).toEqual([...new Set(percents)].sort((a, b) => a - b));
    expect(progress.at(-1)).toEqual({ detail: 'Downloading R 4.6.1, 1 MB', percent: 100 });
  });

  it.each<[string, Fault[]]>([
    ['a busy server', [{ status: 503 }, { status: 429 }]],
    ['a server that cannot resume', [{ cutAfter: 300_000 }, { ignoreRange: true }]],
    ['a refused range', [{ cutAfter: 300_000 }, { status: 416 }]],
    ['one damaged copy', [{ corrupt: true }]],
    ['a body of unknown length that breaks off', [{ hideLength: true, cutAfter: 300_000 }]],
    ['a redirect', [{ redirect: '/file?signed' }]],
  ])('survives %s', async (_name, faults) => {
    const { download, server, expectWhole } = await setUp(...faults);
    await download();
    expectWhole();
    expect(server.faults).toEqual([]);
  });

  it('resumes for as long as each attempt gets further', async () => {
    const cuts = Array.from({ length: 5 }, () => ({ holdAfter: 100_000 }));
    const { download, ranges, expectWhole } = await setUp(...cuts);
    await download({ stallMs: 400, retryDelaysMs: Array(4).fill(1) });
    expectWhole();
    expect(ranges().length).toBeGreaterThan(cuts.length);
    expect(ranges().at(-1)).toMatch(/^bytes=[1-9]/);
  });

  it('keeps what it has when cancelled, and goes on from there', async () => {
    const { download, controller, file, server, ranges, expectWhole } = await setUp({
      holdAfter: 400_000,
    });
    const first = download();
    await expect.poll(() => fs.statSync(`${file}.part`).size, { timeout: 30_000 }).toBe(400_000);
    controller.abort(new Error('cancelled'));
    await expect(first).rejects.toThrow('cancelled');
    const again = { url: `${server.url}/file`, file, label: 'R', sha256: sha256(CONTENT) };
    await downloadFile(again, testContext().context);
    expectWhole();
    expect(ranges()).toEqual([undefined, 'bytes=400000-']);
  });

  it('starts anew when the part on disk is of something else', async () => {
    const { download, file, ranges, expectWhole } = await setUp();
    fs.writeFileSync(`${file}.part`, 'rubbish');
    await download();
    expectWhole();
    expect(ranges()).toEqual(['bytes=7-', undefined]);
  });

  it('does not join halves of two files when it knows no sum', async () => {
    const { download, server, file } = await setUp({ holdAfter: 400_000 });
    const result = download({ sha256: undefined, stallMs: 500 });
    await expect.poll(() => server.requests.length, { interval: 5 }).toBeGreaterThan(0);
    const replaced = (server.files.file = randomBytes(900_000));
    expect((await result).sha256).toBe(sha256(replaced));
    expect(fs.readFileSync(file).equals(replaced)).toBe(true);
  });

  it.each<[string, Fault[], Partial<Download>, string, number]>([
    ['a wrong sum', [], { sha256: sha256('other') }, 'download-checksum', 2],
    ['a missing file', [{ status: 404 }], {}, 'download-missing', 1],
    ['a refusal', [{ status: 403 }], {}, 'download-refused', 1],
    ['a server that stays down', Array(9).fill({ status: 500 }), {}, 'download-failed', 3],
    ['a declared size past the limit', [], { maxBytes: 1000 }, 'archive-too-large', 1],
    ['a real size past it', [{ hideLength: true }], { maxBytes: 1000 }, 'archive-too-large', 1],
  ])('gives up on %s', async (_name, faults, more, kind, requests) => {
    const { download, file, server } = await setUp(...faults);
    await expect(download(more)).rejects.toMatchObject(failureOfKind(kind, server.url));
    expect(server.requests).toHaveLength(requests);
    expect(fs.readdirSync(path.dirname(file))).toEqual([]);
  });

  it('names the cause when the server is off', async () => {
    const { download, server } = await setUp();
    await server.close();
    await expect(download()).rejects.toMatchObject(
      failureOfKind('download-failed', 'ECONNREFUSED'),
    );
  });

  it('tells an untrusted certificate from a lost connection', async () => {
    const { server, file } = await setUp();
    const cause = Object.assign(new Error('expired'), { code: 'CERT_HAS_EXPIRED' });
    const { context } = testContext({
      fetch: () => Promise.reject(new Error('failed', { cause })),
    });
    const download = { url: server.url, file, label: 'R', retryDelaysMs: [] };
    await expect(downloadFile(download, context)).rejects.toMatchObject(
      failureOfKind('download-untrusted', 'CERT_HAS_EXPIRED'),
    );
  });

  it('sends a password to its own server only, and never logs it', async () => {
    const other = await serveDownloads({});
    onTestFinished(other.close);
    const { download, server, logged } = await setUp({ redirect: `${other.url}/file` });
    const url = `${server.url.replace('//', '//me:s%40cret@')}/file`;
    const error = await download({ url }).catch((thrown) => thrown);
    expect(server.requests[0]!.headers.authorization).toBe(`Basic ${btoa('me:s@cret')}`);
    expect(other.requests[0]!.headers.authorization).toBeUndefined();
    expect(JSON.stringify([error.failure, logged])).not.toContain('cret');
  });
});

describe('https only', () => {
  /** Answers each request with a redirect to the next address, with no network. */
  async function follow(hops: string[], allowHttp = false) {
    const asked: string[] = [];
    const { context } = testContext({
      async fetch(url) {
        const location = hops[asked.push(url)];
        return location
          ? new Response(null, { status: 302, headers: { location } })
          : new Response('x');
      },
    });
    const download = { url: hops[0]!, file: path.join(tempFolder(), 'f'), label: 'R', allowHttp };
    const outcome = await downloadFile(download, context).then(
      () => 'done',
      (error) => error.failure.kind,
    );
    return [outcome, asked.length];
  }

  it('never asks for a hop that is not encrypted', async () => {
    const [secure, plain] = ['https://a.test/r', 'http://b.test/r'];
    expect(await follow([secure, 'https://b.test/r'])).toEqual(['done', 2]);
    expect(await follow([plain])).toEqual(['download-insecure', 0]);
    expect(await follow([secure, secure, plain, secure])).toEqual(['download-insecure', 2]);
    expect(await follow([secure, 'file:///r.tar.gz'])).toEqual(['download-insecure', 1]);
    expect(await follow([plain, plain], true)).toEqual(['done', 2]);
    expect(await follow([secure, plain], true)).toEqual(['download-insecure', 1]);
  });

  it.each([
    ['http://localhost:1/', 'http://[::1]:2/', true],
    ['https://a.test/', 'http://127.0.0.1:2/', false],
    ['http://127.0.0.1:1/', 'http://127.0.0.1.a.test/', false],
    ['http://127.0.0.1:1/', 'http://localhost.a.test/', false],
  ])('from %s to %s: %s', (first, next, isAllowed) => {
    expect(isAllowedHop(new URL(first), new URL(next))).toBe(isAllowed);
  });
});
