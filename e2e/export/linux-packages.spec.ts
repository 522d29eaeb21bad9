import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { parse, stringify } from 'yaml';
import { entriesOf } from '../../src/system/file-tree.js';
import { Desk } from '../support/desk.js';
import { writeFiles } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { root } from '../support/paths.js';
import { exportFolder, type Exported } from './exporting.js';
import {
  expectExampleAnswers,
  expectSandboxed,
  openAsUser,
  startAsUser,
  withInstalled,
} from './normal-user.js';

linuxOnly();

const SLUG = 'shinydesk-test-suite';
const ID = `com.shinyelectron.${SLUG}`;
const NAME = 'R&D "100%" <b> $(touch hit) `touch hit` %(touch hit) \\n ${env.HOME} 日本';
const SECRET = 'hunter2-never-shipped';

let author: Desk;
let exported: Exported;
let out: string;
let gpgHome: NodeJS.ProcessEnv;

const run = (command: string, ...args: string[]) =>
  execFileSync(command, args, {
    encoding: 'utf8',
    stdio: 'pipe',
    cwd: out,
    env: { ...process.env, ...gpgHome },
  });

// One export of the example suite, in every format, serves all the tests below.
test.beforeAll(async ({ display }) => {
  test.setTimeout(900_000);
  author = await Desk.open(display.env);
  fs.chmodSync(author.folder, 0o755);
  const dir = path.join(author.folder, "it's my.app $x");
  out = path.join(dir, 'out');
  fs.cpSync(path.join(root, 'examples', 'suite'), dir, { recursive: true });
  const configFile = path.join(
    dir,
    fs.readdirSync(dir).find((name) => /shiny.*\.yml$/.test(name))!,
  );
  const config = parse(fs.readFileSync(configFile, 'utf8'));
  config.app = {
    name: NAME,
    slug: SLUG,
    version: '1.2',
    description: NAME,
    author: `${NAME.replaceAll(/[<>]/g, '')} <team@example.org>`,
    homepage: 'https://example.org/a%20b?c&d',
    exclude: ['*.log'],
  };
  config.desktop = { ...config.desktop, file_associations: ['csv', 'rds'] };
  config.linux = {
    categories: ['Education', 'Math'],
    license: 'MIT OR Apache-2.0',
    screenshots: [{ image: path.join(root, 'resources/icons/icon-256.png'), caption: NAME }],
    screenshots_url: 'https://example.org/shots',
  };
  config.signing = { linux: { gpg_sign: true } };
  config.updates = {
    enabled: true,
    check_on_startup: false,
    provider: 'generic',
    generic: { url: 'https://updates.invalid/feed' },
  };
  fs.writeFileSync(configFile, stringify(config));
  const secrets = [
    '.env',
    '.git/config',
    'apps/distributions/.Renviron',
    'apps/trends/key.pem',
    'run.log',
  ];
  writeFiles(dir, Object.fromEntries(secrets.map((name) => [name, SECRET])));
  writeFiles(author.folder, { 'outside.txt': SECRET });
  fs.symlinkSync('../outside.txt', path.join(dir, 'outside.txt'));
  fs.chmodSync(path.join(dir, 'apps/distributions/app.R'), 0o600);

  gpgHome = { GNUPGHOME: fs.mkdtempSync(path.join(author.folder, 'gpg-')) };
  fs.mkdirSync(out);
  run('gpg', '--batch', '--passphrase', '', '--quick-generate-key', 'tests@example.org', 'ed25519');
  exported = await exportFolder(
    author,
    dir,
    out,
    ['dir', 'appimage', 'deb', 'rpm', 'tar.gz', 'zip'],
    gpgHome,
  );
});

test.afterAll(async () => {
  run('gpgconf', '--kill', 'all');
  await author.close();
});

test('secrets and links to the outside are left out and listed', () => {
  expect(
    Object.fromEntries(exported.leftOut.map((entry) => [entry.path, entry.reason])),
  ).toMatchObject({
    '.env': 'secret',
    '.git': 'development',
    'apps/distributions/.Renviron': 'secret',
    'apps/trends/key.pem': 'secret',
    'run.log': 'excluded',
    'outside.txt': 'outside-link',
  });
  for (const { path: name } of exported.leftOut) expect(exported.stderr).toContain(name);
  const resources = path.join(path.dirname(exported.pathOf('dir')), 'resources');
  for (const { file, stats } of entriesOf(resources)) {
    if (stats.isDirectory()) continue;
    const content = fs.readFileSync(file);
    expect([file, content.includes(SECRET), content.includes(author.folder)]).toEqual([
      file,
      false,
      false,
    ]);
  }
});

test('the fuses are set', async ({ desk }) => {
  // The reader takes any path with ".app" in it for a macOS bundle.
  const executable = path.join(desk.folder, 'program');
  fs.symlinkSync(exported.pathOf('dir'), executable);
  const [off, on] = ['0', '1'].map((digit) => digit.charCodeAt(0));
  expect(await getCurrentFuseWire(executable)).toMatchObject({
    [FuseV1Options.RunAsNode]: off,
    [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: off,
    [FuseV1Options.EnableNodeCliInspectArguments]: off,
    [FuseV1Options.OnlyLoadAppFromAsar]: on,
    [FuseV1Options.EnableCookieEncryption]: on,
  });
});

test('the AppImage runs sandboxed for a normal user, deaf to development switches', async ({
  desk,
  display,
}) => {
  writeFiles(desk.folder, {
    'hook.cjs': 'console.error("HOOK RAN")',
    'other.json': '{"formatVersion": 0}',
  });
  const app = await openAsUser(
    desk,
    [exported.pathOf('appimage'), '--app=distributions', '--inspect=0'],
    {
      ELECTRON_DEV_TOOLS: 'true',
      ELECTRON_RUN_AS_NODE: '1',
      NODE_OPTIONS: `--require ${desk.folder}/hook.cjs`,
      SHINYDESK_MANIFEST: `${desk.folder}/other.json`,
    },
  );
  await expectExampleAnswers(app.page);
  expectSandboxed(app.processes);
  await display.run('xdotool', 'key', 'F12', 'key', 'ctrl+shift+i', 'sleep', '2');
  const session = await app.browser.newBrowserCDPSession();
  const { targetInfos } = await session.send('Target.getTargets');
  expect(targetInfos.filter(({ url }) => url.startsWith('devtools:'))).toEqual([]);
  expect(app.started.stderr).not.toMatch(/HOOK RAN|Debugger listening/);
  await app.close();
});

test('where user namespaces are blocked, the AppImage says so and does not start', async ({
  desk,
  display,
}) => {
  const blocked = ['bwrap', '--dev-bind', '/', '/', '--unshare-user', '--disable-userns'];
  const started = startAsUser(desk, [
    ...blocked,
    exported.pathOf('appimage'),
    '--appimage-extract-and-run',
  ]);
  await expect.poll(() => display.windows('^Cannot start R&D')).not.toEqual([]);
  const [dialog] = await display.windows('^Cannot start R&D');
  await display.run('xdotool', 'windowactivate', '--sync', dialog!, 'key', 'alt+F4');
  const { code, stderr } = await started.finished;
  expect(code).toBe(1);
  expect(stderr).toContain(`Cannot start ${NAME}`);
  expect(stderr).toMatch(/user namespaces[^]*\.deb/);
});

test('the deb installs, runs sandboxed, passes the validators and goes cleanly', async ({
  desk,
  display,
}) => {
  await withInstalled(exported.pathOf('deb'), SLUG, async () => {
    const entry = `/usr/share/applications/${ID}.desktop`;
    expect(run('desktop-file-validate', entry)).toBe('');
    run('appstreamcli', 'validate', '--no-net', `/usr/share/metainfo/${ID}.metainfo.xml`);
    const [shot] = fs.readdirSync(path.join(out, 'screenshots'));
    expect(fs.readFileSync(`/usr/share/metainfo/${ID}.metainfo.xml`, 'utf8')).toContain(
      `>https://example.org/shots/${shot}<`,
    );
    const text = fs.readFileSync(entry, 'utf8');
    expect(text).toContain('\nCategories=Education;Math;\n');
    expect(text).toContain(`\nName=${NAME.replace('\\', '\\\\')}\n`);
    expect(text).toContain(`\nExec=/opt/${SLUG}/${SLUG} %F\n`);
    expect(fs.readFileSync('/usr/share/applications/mimeinfo.cache', 'utf8')).toMatch(
      new RegExp(`^text/csv=.*${ID}`, 'm'),
    );
    expect(fs.readFileSync('/usr/share/mime/globs2', 'utf8')).toContain(
      `application/x-${SLUG}-rds:*.rds`,
    );
    expect(fs.readFileSync(`/opt/${SLUG}/resources/package-type`, 'utf8')).toBe('deb');

    const app = await openAsUser(desk, [SLUG, '--app=distributions']);
    await expectExampleAnswers(app.page);
    expectSandboxed(app.processes);
    // The desktop ties the window to its menu entry by its class. An older Electron has the name there.
    expect(text).toContain(`\nStartupWMClass=${ID}\n`);
    await display.run('xdotool', 'search', '--onlyvisible', '--class', `^(R&D|${ID})`);
    await app.close();
  });
});

test('the rpm and the archives hold the whole app, and names stay text', () => {
  const folder = path.dirname(exported.pathOf('dir'));
  const files = [...entriesOf(folder)]
    .filter(({ stats }) => stats.isFile())
    .map(({ relative }) => relative);
  const holdsAll = (listing: string, top: string) =>
    expect(listing.split('\n')).toEqual(
      expect.arrayContaining(files.map((name) => `${top}/${name}`)),
    );
  const top = `${SLUG}-1.2-linux-${process.arch}`;
  holdsAll(run('tar', '-tzf', exported.pathOf('tar.gz')), top);
  holdsAll(run('unzip', '-Z1', exported.pathOf('zip')), top);
  expect(run('unzip', '-Z', exported.pathOf('zip'), `${top}/${SLUG}`)).toMatch(/^-rwxr-xr-x/);
  const rpm = (...args: string[]) =>
    run(
      'rpm',
      '--dbpath',
      author.temp,
      '-qp',
      ...args,
      `./${path.basename(exported.pathOf('rpm'))}`,
    );
  holdsAll(rpm('--list'), `/opt/${SLUG}`);
  expect(rpm('--qf', '%{summary}').replace('％', '%')).toBe(NAME);
  expect(rpm('--qf', '%{license}')).toBe('MIT OR Apache-2.0');
  expect(run('dpkg-deb', '--field', exported.pathOf('deb'), 'Section', 'License')).toBe(
    'Section: education\nLicense: MIT OR Apache-2.0\n',
  );
  expect(run('dpkg-deb', '--field', exported.pathOf('deb'), 'Description')).toContain(NAME);
  expect(run('dpkg-deb', '--info', exported.pathOf('deb'), 'postinst', 'postrm')).not.toContain(
    'touch',
  );
});

test('gpg accepts the checksums, and the update feed matches the packages', () => {
  run('gpg', '--verify', 'SHA256SUMS.asc', 'SHA256SUMS');
  const checked = run('sha256sum', '--check', 'SHA256SUMS');
  for (const { path: file } of exported.artifacts.slice(1))
    expect(checked).toContain(`${path.basename(file)}: OK`);

  const feedFile = fs.readdirSync(out).find((name) => name.startsWith('latest-linux'))!;
  const files = (['appimage', 'deb', 'rpm'] as const).map((target) => {
    const bytes = fs.readFileSync(exported.pathOf(target));
    const sha512 = createHash('sha512').update(bytes).digest('base64');
    return { url: path.basename(exported.pathOf(target)), size: bytes.length, sha512 };
  });
  expect(parse(fs.readFileSync(path.join(out, feedFile), 'utf8'))).toMatchObject({
    version: '1.2.0',
    files,
  });
  const source = path.join(path.dirname(exported.pathOf('dir')), 'resources', 'app-update.yml');
  expect(parse(fs.readFileSync(source, 'utf8'))).toMatchObject({
    provider: 'generic',
    url: 'https://updates.invalid/feed',
  });
});

// Last, as a program that has run may have written into its folder.
test('verify starts both apps of the unpacked suite', async ({ desk }) => {
  const { code, stdout } = await desk.cli(['verify', exported.pathOf('dir'), '--json']);
  expect(JSON.parse(stdout).apps).toMatchObject([
    { id: 'distributions', ok: true },
    { id: 'trends', ok: true },
  ]);
  expect(code).toBe(0);
});
