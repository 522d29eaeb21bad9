import path from 'node:path';
import { validateConfiguration } from 'app-builder-lib/out/util/config/config.js';
import { DebugLogger } from 'builder-util';
import { sanitizeFileName } from 'builder-util/out/filename.js';
import { expect, test } from 'vitest';
import { manifestWith } from '../../../e2e/export/manifests.js';
import { windowsRefusals } from '../signing/windows.js';
import { builderConfiguration, macEntitlements, minimumMacOs } from './configuration.js';

/** Also has electron-builder check it against its own schema. */
async function configurationWith(config: Parameters<typeof manifestWith>[0]) {
  const manifest = await manifestWith(config);
  const built = JSON.parse(JSON.stringify(builderConfiguration(manifest, { version: '45.0.0' })));
  await validateConfiguration(structuredClone(built), new DebugLogger(false));
  return { built, manifest };
}

test('the installer and signing keys reach electron-builder', async () => {
  const { built, manifest } = await configurationWith({
    installer: {
      app_id: 'org.example.demo',
      license_file: 'LICENSE.txt',
      one_click: false,
      allow_to_change_installation_directory: true,
      per_machine: true,
    },
    signing: {
      sign: true,
      mac: { identity: 'Developer ID Application: Lab (AB12)', notarize: true },
      win: { certificate_file: 'a.pfx' },
    },
    desktop: { file_associations: ['csv'] },
    permissions: { devices: ['camera'] },
  });
  const at = (name: string) => path.join(manifest.root, name);
  expect(built).toMatchObject({
    appId: 'org.example.demo',
    nsis: {
      license: at('LICENSE.txt'),
      oneClick: false,
      allowToChangeInstallationDirectory: true,
      perMachine: true,
    },
    win: { forceCodeSigning: true, signtoolOptions: { certificateFile: at('a.pfx') } },
    mac: {
      fileAssociations: [{ ext: 'csv' }],
      identity: 'Lab (AB12)',
      notarize: true,
      hardenedRuntime: true,
      extendInfo: { NSCameraUsageDescription: expect.any(String) },
    },
  });
  expect(macEntitlements(manifest)).toContain('com.apple.security.device.camera');
});

test.each([
  [
    { certificate_subject: 'Lab', certificate_thumbprint: `\u200e${'ab '.repeat(20)}` },
    { signtoolOptions: { certificateSubjectName: 'Lab', certificateSha1: 'AB'.repeat(20) } },
  ],
  [
    { publisher: 'Lab', azure: { endpoint: 'https://example.org', account: 'a', profile: 'p' } },
    {
      azureSignOptions: {
        publisherName: 'Lab',
        codeSigningAccountName: 'a',
        certificateProfileName: 'p',
      },
    },
  ],
])('a key that is no file signs for Windows, and on Windows alone: %j', async (win, expected) => {
  const { built, manifest } = await configurationWith({ signing: { sign: true, win } });
  expect(built.win).toMatchObject({ forceCodeSigning: true, ...expected });
  expect(windowsRefusals(manifest, {}, 'win32')).toEqual([]);
  expect(windowsRefusals(manifest, {}, 'linux').join()).toContain('signing.win.command');
});

test('by default nothing is signed with a certificate, and nothing is published', async () => {
  const { built } = await configurationWith({});
  expect(built).toMatchObject({
    publish: null,
    win: { signExecutable: false },
    mac: { identity: '-', notarize: false },
  });
});

test.each([
  ['github', { owner: 'lab', repo: 'demo', private: true }, {}],
  ['generic', { url: 'https://example.org/feed' }, { useMultipleRangeRequest: false }],
  ['s3', { bucket: 'lab', region: 'eu-west-1', path: '/apps/demo/' }, { path: 'apps/demo' }],
])('updates come from %s', async (provider, keys, changed) => {
  const { built } = await configurationWith({
    updates: { enabled: true, provider, [provider]: keys },
  });
  expect(built.publish).toEqual({ provider, ...keys, ...changed });
});

test.each(['Sales: Q1', 'A/B test?', 'Acme Inc.', 'Aux', '???', '数'.repeat(100)])(
  'on macOS, "%s" names the app and its helpers alike',
  async (name) => {
    const { built } = await configurationWith({ app: { name, slug: 'demo' } });
    expect(sanitizeFileName(built.productName)).toBe(built.productName);
    expect(built.mac.extendInfo.CFBundleDisplayName).toBe(name);
  },
);

test("an author's text is no macro", async () => {
  const { built } = await configurationWith({
    app: { name: '${env.HOME}', copyright: '${env.TOKEN}' },
  });
  expect(built.productName + built.copyright).not.toContain('${');
});

test.each([
  ['4.6.1', 'arm64', '14.0'],
  ['4.6.1', 'x64', undefined],
  ['4.5.2', 'arm64', undefined],
])('with R %s for %s, the oldest macOS is %s', async (version, arch, expected) => {
  const runtimes = { r: { kind: 'bundled', version, dir: 'runtime-r' } } as const;
  expect(minimumMacOs({ ...(await manifestWith()), runtimes }, arch)).toBe(expected);
});
