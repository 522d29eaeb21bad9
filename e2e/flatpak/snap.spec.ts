import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { exportEnv, exportFolder } from '../export/exporting.js';
import { rApp, startServer } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';

linuxOnly();
test.setTimeout(900_000);

test('a snap is strict, has the plugs of its permissions, and passes snapd’s check', async ({
  desk,
}) => {
  const { origin } = await startServer();
  const download = `{url: "${origin}/R-4.4.1.tar.gz", sha256: "${'a'.repeat(64)}"}`;
  const config = `
app: {name: "Notes: \\"a\\" & b", version: "1.10"}
build: {runtime_strategy: auto-download}
dependencies: {r: {download: ${download}}}
linux: {license: proprietary, categories: Office}
permissions: {filesystem: [xdg-documents], devices: [camera]}
`;
  const dir = desk.writeApp(rApp({ config }));
  const exported = await exportFolder(desk, dir, path.join(desk.folder, 'out'), ['snap']);
  expect(exported.stderr).toContain('"snap connect" for camera');

  const root = path.join(desk.folder, 'unpacked');
  for (const [command, ...args] of [
    ['unsquashfs', '-d', root, exported.pathOf('snap')],
    ['snap', 'pack', '--check-skeleton', root],
    ['sh', '-n', path.join(root, 'launch')],
  ]) {
    const { code, stderr } = await desk.start(command!, args).finished;
    expect({ command, code, stderr }).toEqual({ command, code: 0, stderr: '' });
  }
  const snap = parse(fs.readFileSync(path.join(root, 'meta/snap.yaml'), 'utf8'));
  expect(snap).toMatchObject({ title: 'Notes: "a" & b', version: '1.10', confinement: 'strict' });
  expect(snap.license).toBe('Proprietary');
  expect(fs.readFileSync(path.join(root, 'meta/gui/my-app.desktop'), 'utf8')).toContain(
    '\nCategories=Office;\n',
  );
  expect(snap.apps['my-app'].plugs).toEqual(expect.arrayContaining(['home', 'camera', 'network']));
  expect(snap.apps['my-app'].plugs).not.toContain('audio-record');
  for (const file of ['main/my-app', 'meta/gui/icon.png', 'meta/gui/my-app.desktop']) {
    expect(fs.existsSync(path.join(root, file))).toBe(true);
  }
});

test('a strategy that cannot work when confined is refused before any work', async ({ desk }) => {
  const dir = desk.writeApp(rApp());
  const out = path.join(desk.folder, 'out');
  const args = ['export', dir, out, '--strategy=system', '--target=snap', '--target=flatpak'];
  const { code, stderr } = await desk.cli(args, await exportEnv());
  expect(code).toBe(1);
  for (const name of ['a snap', 'a Flatpak']) {
    expect(stderr).toContain(`cannot work in ${name}, which cannot see the R or Python`);
  }
  expect(fs.existsSync(out)).toBe(false);
});
