import fs from 'node:fs';
import path from 'node:path';
import { entriesOf } from '../../src/system/file-tree.js';
import { rApp } from '../support/apps.js';
import { writeFiles } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { descendantsOf, isAlive } from '../support/processes.js';
import { exportEnv, exportFolder } from './exporting.js';

linuxOnly();

const config = 'build:\n  runtime_strategy: system\n';

const snapshot = (folder: string) =>
  [...entriesOf(folder)].map(({ relative, stats }) => [
    relative,
    stats.ino,
    stats.size,
    stats.mtimeMs,
  ]);

test('an export that fails, is interrupted or is killed leaves the earlier one whole', async ({
  desk,
}) => {
  const dir = desk.writeApp(rApp({ config }));
  const out = path.join(desk.folder, 'builds', 'out');
  await exportFolder(desk, dir, out, ['dir']);
  writeFiles(out, { 'notes.txt': 'mine' });
  const before = snapshot(out);
  const expectUntouched = async () => {
    await expect.poll(() => fs.readdirSync(path.dirname(out))).toEqual(['out']);
    expect(snapshot(out)).toEqual(before);
  };

  // Without an Electron to ship, it downloads the official one, which this mirror lacks.
  const env = { ...(await exportEnv()), HOME: desk.home };
  const failed = await desk.cli(['export', dir, out, '--target', 'dir', '--json'], {
    ...env,
    SHINYDESK_ELECTRON_DIST: undefined,
  });
  expect(failed.code).toBe(1);
  expect(JSON.parse(failed.stdout)).toMatchObject({ ok: false, artifacts: [] });
  expect(failed.stderr).toContain('--electron-dist');
  await expectUntouched();

  for (const signal of ['SIGINT', 'SIGKILL'] as const) {
    const started = desk.startCli(['export', dir, out, '--target', 'deb'], env);
    const running = () => descendantsOf(started.child.pid!);
    const tool = signal === 'SIGINT' ? 'dpkg-deb' : 'builder.cjs';
    await expect
      .poll(() => running().some(({ command }) => command.includes(tool)), { intervals: [100] })
      .toBe(true);
    const processes = running();
    started.child.kill(signal);
    expect((await started.finished).code).toBe(signal === 'SIGINT' ? 130 : null);
    await expect.poll(() => processes.filter(({ pid }) => isAlive(pid))).toEqual([]);
    await expectUntouched();
  }

  writeFiles(dir, { '_shinyelectron.yml': `${config}app:\n  slug: resources\n` });
  const again = await exportFolder(desk, dir, out, ['dir']);
  const folder = path.basename(path.dirname(again.pathOf('dir')));
  expect(fs.readdirSync(out).sort()).toEqual([
    '.shinydesk-export.json',
    'THIRD-PARTY-NOTICES.txt',
    'notes.txt',
    folder,
  ]);
  expect(folder).toMatch(/^resources-linux/);
});

test('what cannot succeed is refused before any work, with the way out', async ({ desk }) => {
  const dir = desk.writeApp(rApp({ config }));
  const signed = desk.writeApp(
    rApp({ config: `${config}signing:\n  linux:\n    gpg_sign: true\n` }),
    'signed',
  );
  const foreign = desk.writeApp({ 'thesis.docx': 'years of work' }, 'documents');
  const out = path.join(desk.folder, 'out');
  const otherArch = process.arch === 'x64' ? 'arm64' : 'x64';
  const cases: [args: string[], message: RegExp, code?: number][] = [
    [[dir, foreign], /no export made.*new or empty folder/],
    [[dir, out, '--target', 'dmg'], /only on macOS.*--platform linux/],
    [[dir, out, '--arch', otherArch], /not an unpacked Electron for Linux/],
    [[signed, out], /no secret key/],
    [[dir, out, '--target', 'msi'], /Allowed choices/, 2],
  ];
  for (const [args, message, code = 1] of cases) {
    const result = await desk.cli(['export', ...args], {
      ...(await exportEnv()),
      GNUPGHOME: desk.temp,
    });
    expect(result.stderr).toMatch(message);
    expect(result.stderr).not.toContain('Copying');
    expect(result.code).toBe(code);
  }
  expect(fs.existsSync(out)).toBe(false);
  expect(fs.readdirSync(foreign)).toEqual(['thesis.docx']);
});
