import type { Manifest } from '../config/manifest.js';
import type { Build } from './build.js';
import { FORMATS } from './formats/index.js';
import { updatesItself } from './update-feed.js';

/** What an author should know of these builds, though they can be made. */
export function exportWarnings(manifest: Manifest, builds: Build[]): string[] {
  const { updates, signing } = manifest.config;
  const isFor = (platform: string) => builds.some((build) => build.platform === platform);
  const canUpdate = builds.some(({ targets, platform }) =>
    targets.some((target) => target === 'flatpak' || updatesItself(target, platform)),
  );
  const isPrivate = updates.provider === 'github' && updates.github.private;
  const targets = [...new Set(builds.flatMap((build) => build.targets))];
  return [
    updates.enabled &&
      !canUpdate &&
      'updates.enabled has no effect on these targets. Only appimage, deb, rpm, flatpak, nsis and dmg update themselves.',
    updates.enabled &&
      isFor('mac') &&
      !signing.sign &&
      'macOS installs only signed updates. Set signing.sign.',
    updates.enabled &&
      isPrivate &&
      "No token is put into the app, so updates from a private repository need GH_TOKEN on each user's machine. The generic provider needs none.",
    updates.enabled &&
      isFor('win') &&
      signing.sign &&
      signing.win.command !== null &&
      signing.win.publisher === null &&
      'The app will not check who signed its updates. Set signing.win.publisher.',
    signing.mac.notarize &&
      !signing.sign &&
      isFor('mac') &&
      'signing.mac.notarize has no effect without signing.sign. Set both.',
    signing.sign &&
      isFor('linux') &&
      !signing.linux.gpg_sign &&
      'signing.sign does not cover Linux. Set signing.linux.gpg_sign for signed checksums.',
    ...new Set(targets.flatMap((target) => FORMATS[target]?.warnings?.(manifest) ?? [])),
    ...secretsInConfig(manifest),
  ].filter((each) => typeof each === 'string');
}

const SECRET_NAME = /SECRET|TOKEN|PASSWORD|PASSWD|(?:^|_)(?:PWD|PAT|(?:API_?)?KEY)$/i;

function secretsInConfig({ config, apps }: Manifest): string[] {
  const advice = 'Anyone with the built app can read it.';
  const variables = (['desktop', 'container'] as const).flatMap((section) =>
    Object.entries(config[section].env)
      .filter(([name, value]) => value && SECRET_NAME.test(name))
      .map(([name]) => `${section}.env.${name} looks like a secret.`),
  );
  const hosts = apps
    .flatMap(({ dependencies }) => [
      ...dependencies.repositories,
      ...(dependencies.language === 'python' ? dependencies.extraIndexes : []),
    ])
    .filter((url) => URL.canParse(url) && new URL(url).password !== '')
    .map((url) => new URL(url).host);
  return [
    ...variables.map((found) => `${found} ${advice} Have the app ask the user for it.`),
    ...[...new Set(hosts)].map(
      (host) => `The address of the repository at ${host} holds a password. ${advice} Take it out.`,
    ),
  ];
}
