import fs from 'node:fs';
import path from 'node:path';
import type { Manifest } from '../../config/manifest.js';
import { PLATFORM_NAMES, type Machine, type Target } from '../build.js';
import { xmlText } from '../linux/xml.js';
import type { Release } from '../update-feed.js';
import { plainVersion } from '../versions.js';
import { NOTICES } from './notices.js';

const UNPACK = 'Unpack it, and start the program inside.';
const SOFTWARE_CENTRE = 'Open it with your software centre.';

const HOW_TO_START: Record<Exclude<Target, 'dir'>, string> = {
  nsis: 'Open it to install the app.',
  dmg: 'Open it, and drag the app to Applications.',
  appimage: 'Allow it to run as a program in its properties, then open it.',
  deb: `For Debian and Ubuntu. ${SOFTWARE_CENTRE}`,
  rpm: `For Fedora and openSUSE. ${SOFTWARE_CENTRE}`,
  flatpak: SOFTWARE_CENTRE,
  snap: 'Install it with "snap install --dangerous".',
  zip: UNPACK,
  'tar.gz': UNPACK,
};

const IF_UNSIGNED: Partial<Record<Target, string>> = {
  nsis: 'If Windows warns of an unknown publisher, choose More info, then Run anyway.',
  dmg: 'If macOS refuses to open the app, choose Open Anyway under Privacy & Security in System Settings.',
};

/** A page with no script that links to the files beside it, if any of them can be downloaded. */
export function downloadPage(manifest: Manifest, releases: Release[], resources: string) {
  const { app, signing } = manifest.config;
  const items = releases.flatMap(({ target, path: file, ...machine }) => {
    if (target === 'dir') return [];
    const name = path.basename(file);
    const size = Math.ceil(fs.statSync(file).size / 1e6);
    const advice = [HOW_TO_START[target], signing.sign ? [] : (IF_UNSIGNED[target] ?? [])].flat();
    return `<li><a href="./${xmlText(encodeURIComponent(name))}">${describe(machine)}</a> <small>${xmlText(name)}, ${size} MB</small><p>${xmlText(advice.join(' '))}</p></li>`;
  });
  if (items.length === 0) return undefined;
  const parts: Record<string, string> = {
    NAME: xmlText(manifest.name),
    VERSION: xmlText(plainVersion(manifest.version)),
    DESCRIPTION: xmlText(app.description ?? ''),
    COPYRIGHT: xmlText(app.copyright ?? ''),
    DOWNLOADS: items.join('\n'),
    NOTICES,
  };
  const page = fs.readFileSync(path.join(resources, 'packaging', 'download.html'), 'utf8');
  return page.replaceAll(/@([A-Z]+)@/g, (_, key: string) => parts[key] ?? '');
}

function describe({ platform, arch }: Machine): string {
  const processors =
    platform === 'mac'
      ? { x64: ' (Intel)', arm64: ' (Apple silicon)' }
      : { x64: '', arm64: ' (ARM)' };
  return `Download for ${PLATFORM_NAMES[platform]}${processors[arch]}`;
}
