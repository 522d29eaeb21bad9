import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { hollowElectron } from '../flatpak/hollow-electron.js';
import { servePythonIndex } from '../packages/python-index.js';
import { tarOf } from '../runtimes/archives.js';
import { portableRuntime } from '../runtimes/portable.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { exportEnv } from './exporting.js';

linuxOnly();
test.setTimeout(600_000);

const TAGS = { x64: 'manylinux_2_28_x86_64', arm64: 'manylinux_2_28_aarch64' };
const [own, other] =
  process.arch === 'x64' ? (['x64', 'arm64'] as const) : (['arm64', 'x64'] as const);

test('one export bundles for two processors, unless a package lacks a wheel for one', async ({
  desk,
}) => {
  const index = await servePythonIndex([
    ...Object.values(TAGS).map((platform) => ({
      name: 'shiny',
      platform,
      files: { 'shiny.py': `# ${platform}` },
    })),
    { name: 'homebody', platform: TAGS[own] },
  ]);
  const { file, sha256, version } = await portableRuntime('python');
  const standard = `lib/python${version.replace(/\.\d+$/, '')}`;
  const archive = tarOf([{ name: 'bin/python3' }, { name: `${standard}/os.py` }]);
  const download_for = {
    [`linux-${own}`]: { url: file, sha256 },
    [`linux-${other}`]: {
      url: 'other.tgz',
      sha256: createHash('sha256').update(archive).digest('hex'),
    },
  };
  // A header that names no processor passes for both.
  const electron = await hollowElectron(path.join(desk.folder, 'electron'));
  const program = path.join(electron, 'electron');
  fs.writeFileSync(program, fs.readFileSync(program).fill(0, 18, 20));

  const exportWith = async (...packages: string[]) => {
    const dependencies = { python: { packages, download_for, index_urls: [index.url] } };
    const build = { runtime_strategy: 'bundled', architectures: [own, other], targets: ['dir'] };
    const dir = desk.writeApp({
      'app.py': 'import shiny',
      'other.tgz': archive,
      'shinydesk.yml': JSON.stringify({ build, dependencies }),
    });
    const args = [
      'export',
      dir,
      path.join(desk.folder, 'out'),
      '--electron-dist',
      electron,
      '--json',
    ];
    return desk.cli(args, await exportEnv());
  };

  const refused = await exportWith('homebody');
  expect(refused.stderr).toMatch(new RegExp(`no wheel of homebody for .* Linux on ${other}`));
  expect(refused.stderr).not.toContain('Copying');
  expect(refused.code).toBe(1);

  const { code, stdout, stderr } = await exportWith();
  await index.close();
  expect(code, stderr).toBe(0);
  const artifacts: { path: string }[] = JSON.parse(stdout).artifacts;
  const payloads = artifacts.map((one) => path.join(path.dirname(one.path), 'resources/shinydesk'));
  expect(
    payloads.map((one) => fs.readFileSync(`${one}/runtime-python/library/shiny.py`, 'utf8')),
  ).toEqual([`# ${TAGS[own]}`, `# ${TAGS[other]}`]);
  for (const one of payloads) expect(fs.existsSync(`${one}/app/other.tgz`)).toBe(false);
});
