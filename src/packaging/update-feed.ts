import type { KeyObject } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { stringify } from 'yaml';
import { signFeed } from '../config/feed-signature.js';
import type { Manifest } from '../config/manifest.js';
import { integrityOf } from '../system/files.js';
import { unique } from '../system/lists.js';
import type { Machine, Platform, Target } from './build.js';
import type { MadeFile } from './formats/format.js';
import { releaseDate } from './times.js';
import { plainVersion, semanticVersion } from './versions.js';

export type Release = MadeFile & Machine & { target: Target };

/** What electron-updater can install. Of several files that fit, it takes the first. */
const UPDATABLE: Record<Platform, Target[]> = {
  linux: ['appimage', 'deb', 'rpm'],
  win: ['nsis'],
  mac: ['zip'],
};

export const updatesItself = (target: Target, platform: Platform): boolean =>
  UPDATABLE[platform].includes(target);

function feedName({ platform, arch }: Machine): string {
  if (platform === 'linux') return arch === 'x64' ? 'latest-linux.yml' : `latest-linux-${arch}.yml`;
  return platform === 'mac' ? 'latest-mac.yml' : 'latest.yml';
}

/** Writes the files that an installed app reads to learn of this version. */
export async function writeUpdateFeeds(
  folder: string,
  releases: Release[],
  manifest: Manifest,
  keys: KeyObject[],
) {
  const listed = releases.filter(({ target, platform }) => updatesItself(target, platform));
  for (const name of new Set(listed.map(feedName))) {
    const own = listed.filter((release) => feedName(release) === name);
    const files = await Promise.all(own.map((release) => describe(release, manifest)));
    const feed = {
      version: semanticVersion(manifest.version),
      releaseName: plainVersion(manifest.version),
      releaseDate: releaseDate(manifest).toISOString(),
      files,
    };
    const machines = unique(own.map(({ platform, arch }) => `${platform}-${arch}`));
    const signed = keys.length > 0 ? signFeed(feed, manifest, machines, keys) : feed;
    // The updater reads YAML 1.1, in which a date must be quoted to be read as text.
    const text = stringify(signed, { version: '1.1', lineWidth: 0 });
    fs.writeFileSync(path.join(folder, name), text);
  }
}

async function describe({ path: file, target, blockMapSize }: Release, { config }: Manifest) {
  return {
    url: path.basename(file),
    sha512: await integrityOf(file),
    size: fs.statSync(file).size,
    blockMapSize,
    isAdminRightsRequired: (target === 'nsis' && config.installer.per_machine) || undefined,
  };
}
