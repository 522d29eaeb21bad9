import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { tarOf, tinyPython } from '../../../e2e/runtimes/archives.js';
import { serveDownloads, sha256 } from '../../../e2e/runtimes/download-server.js';
import { root } from '../../../e2e/support/paths.js';
import { tempFolder, testContext } from '../../../e2e/support/unit.js';
import { clearCache, listCache } from '../../system/cache-contents.js';
import { deferred } from '../../system/waiting.js';
import { interpreterPath, type DownloadSource } from './layout.js';
import { obtainRuntime } from './obtain.js';

const PARTS = Array.from({ length: 30 }, (_, i) => ({ name: `p${i}`, content: randomBytes(1e5) }));
const ARCHIVE = tinyPython(PARTS);
const LAUNCH = [process.execPath, '--import', 'tsx', 'e2e/runtimes/obtain-once.ts'];
const POLL = { timeout: 60_000 };

async function setUp(archive = ARCHIVE) {
  const server = await serveDownloads({ archive });
  onTestFinished(server.close);
  const test = testContext();
  const { cache } = test.context.folders;
  const url = `${server.url}/archive`;
  const source: DownloadSource = {
    kind: 'download',
    version: '3.13.1',
    url,
    sha256: sha256(archive),
  };
  const obtain = () => obtainRuntime('python', source, test.context);

  function start(env: NodeJS.ProcessEnv = {}, [command, ...args] = LAUNCH) {
    const child = spawn(command!, [...args, JSON.stringify(source)], {
      cwd: root,
      env: { ...process.env, SHINYDESK_CACHE: cache, ...env },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    const run = { child, output: '', ended: once(child, 'close') };
    child.stdout.on('data', (text) => (run.output += text));
    return run;
  }

  async function expectRecovery() {
    const { home } = await obtain();
    for (const { name, content } of PARTS) {
      expect(fs.readFileSync(path.join(home, name)).equals(content)).toBe(true);
    }
    const name = path.basename(home);
    expect(fs.readdirSync(path.dirname(home))).toEqual([name, `${name}.shinydesk`]);
  }
  return { ...test, server, cache, source, obtain, start, expectRecovery };
}

describe('obtainRuntime', () => {
  it('downloads once, and again only when the interpreter has gone', async () => {
    const { obtain, server, progress, expectRecovery } = await setUp();
    const first = await obtain();
    progress.length = 0;
    expect(await obtain()).toEqual(first);
    expect([server.requests.length, progress]).toEqual([1, []]);
    fs.rmSync(first.executable);
    await expectRecovery();
    expect(server.requests).toHaveLength(2);
  });

  it('downloads once for two first launches, and `cache clear` leaves them alone', async () => {
    const { server, start, cache, expectRecovery } = await setUp();
    const release = deferred();
    server.faults.push({ holdAfter: 1e6, until: release.promise });
    const runs = [start(), start()];
    await expect.poll(() => runs.map(({ output }) => output).join(), POLL).toMatch(/Waiting for/);
    await expect
      .poll(() => listCache({ path: cache, isExclusive: false })[0]?.bytes, POLL)
      .toBe(1e6);
    const cleared = await clearCache({ path: cache, isExclusive: false });
    expect(cleared).toMatchObject({ removed: [], busy: [{ isFinished: false }] });
    release.resolve();
    for (const run of runs) await run.ended;
    for (const run of runs) expect(run.output).toContain('outcome: ready');
    await expectRecovery();
    expect(server.requests).toHaveLength(1);
  });

  it('recovers from a kill at each stage, without fetching a byte twice', async () => {
    const { server, start, cache, source, expectRecovery } = await setUp();
    const entry = path.join(cache, 'runtimes', `python-${source.sha256.slice(0, 16)}`);
    const stages = [
      'Downloading .* [4-9]\\d$',
      'Downloading .* 100',
      'Unpacking .* [4-9]\\d$',
      'Unpacking .* 100',
    ];
    for (const DIE_AT of stages) {
      // Spares the wait for the dead holder's lock to go stale, which the last round sits through.
      if (fs.existsSync(`${entry}.lock`)) fs.utimesSync(`${entry}.lock`, 0, 0);
      const run = start({ DIE_AT });
      await run.ended;
      expect(run.output).not.toContain('outcome');
      expect(fs.existsSync(entry)).toBe(false);
    }
    await expectRecovery();
    const ranges = server.requests.map(({ headers }) => headers.range);
    expect(ranges).toEqual([undefined, expect.stringMatching(/^bytes=\d{7}-$/)]);
  });

  it.runIf(process.platform === 'linux')('survives a full disk', async () => {
    const { server, start, cache } = await setUp();
    fs.mkdirSync(cache);
    // A small disk of its own: too small to download, then to unpack, then large enough.
    // Its present options name the user by an id that is unknown inside, so they are ignored.
    const script = `mount -t tmpfs tmpfs "$SHINYDESK_CACHE" || exit
      for size in 1m 4m 8m; do mount --options-mode=ignore -o remount,size=$size "$SHINYDESK_CACHE" && "$@"; done`;
    const run = start({}, [
      'unshare',
      '--map-root-user',
      '--mount',
      'sh',
      '-c',
      script,
      'sh',
      ...LAUNCH,
    ]);
    await run.ended;
    expect(run.output.match(/(?<=outcome: ).*/g)).toEqual(['disk-full', 'disk-full', 'ready']);
    expect(server.requests).toHaveLength(2);
  });

  it('can be cancelled while it waits for another', async () => {
    const { server, source, context, obtain, controller } = await setUp();
    server.faults.push({ holdAfter: 1 });
    const holder = obtain().catch(() => {});
    await expect.poll(() => server.requests, POLL).toHaveLength(1);
    const waiter = testContext({ folders: context.folders });
    const waiting = obtainRuntime('python', source, waiter.context);
    await expect.poll(() => waiter.progress, POLL).toHaveLength(1);
    waiter.controller.abort(new Error('cancelled'));
    await expect(waiting).rejects.toThrow('cancelled');
    controller.abort();
    await holder;
  });

  it('keeps nothing of a damaged copy, and succeeds on the next launch', async () => {
    const { server, obtain, expectRecovery } = await setUp();
    server.faults.push({ corrupt: true }, { corrupt: true });
    await expect(obtain()).rejects.toMatchObject({ failure: { kind: 'download-checksum' } });
    await expectRecovery();
  });

  it.each([
    ['is cut short', ARCHIVE.subarray(0, 2e6), 'unexpected end'],
    ['holds no Python', tarOf([{ name: 'top/README' }]), 'holds no'],
  ])('explains an archive that has the right sum but %s', async (_name, archive, cause) => {
    const { obtain, cache } = await setUp(archive);
    const failure = { kind: 'archive-damaged', log: expect.stringContaining(cause) };
    await expect(obtain()).rejects.toMatchObject({ failure });
    expect(listCache({ path: cache, isExclusive: true })).toMatchObject([{ bytes: 0 }]);
  });

  it('checks a local archive too, and leaves it where it is', async () => {
    const { context } = testContext();
    const archive = tarOf([
      { name: `R/${interpreterPath('r')}` },
      { name: 'R/etc/Rprofile.site', content: '.libPaths(.Library)\noptions(a = 1)\n' },
    ]);
    const url = path.join(tempFolder({ archive }), 'archive');
    const obtain = (more = {}) =>
      obtainRuntime(
        'r',
        { kind: 'download', version: '4', url, sha256: sha256(archive), ...more },
        context,
      );
    await expect(obtain({ sha256: sha256('') })).rejects.toThrow('not the one');
    await expect(obtain({ url: `${url}.gone` })).rejects.toThrow('is missing');
    const { env } = await obtain();
    expect(fs.existsSync(url)).toBe(true);
    const profile = fs.readFileSync(path.join(env.R_HOME!, 'etc', 'Rprofile.site'), 'utf8');
    expect(profile).toBe('invisible()\noptions(a = 1)\n');
  });

  it('says so when a bundled runtime has gone', async () => {
    const source = { kind: 'bundled', version: '4.6.1', dir: tempFolder() } as const;
    await expect(obtainRuntime('r', source, testContext().context)).rejects.toThrow(
      'The copy of R 4.6.1 that comes with this app is missing.',
    );
  });
});
