import { strategyOf } from '../backends/strategies.js';
import type { Manifest } from '../config/manifest.js';
import { ownArchiveOf } from '../interpreters/download/pin.js';
import {
  describeMachine,
  NODE_PLATFORMS,
  PLATFORM_NAMES,
  type Arch,
  type Build,
  type Machine,
  type Platform,
  type Target,
} from './build.js';

/** What the command line asks for. It beats the config file. */
export interface BuildRequest {
  targets?: Target[];
  platforms?: Platform[];
  architectures?: Arch[];
}

export interface Plan {
  builds: Build[];
  /** Why the builds cannot be made, each with the way out. */
  refusals: string[];
}

const USUAL: Record<Platform, Target[]> = { linux: ['appimage'], win: ['nsis'], mac: ['dmg'] };

const ONLY_FOR: Partial<Record<Target, Platform>> = {
  appimage: 'linux',
  deb: 'linux',
  rpm: 'linux',
  snap: 'linux',
  flatpak: 'linux',
  nsis: 'win',
  dmg: 'mac',
};

export function planBuilds(manifest: Manifest, request: BuildRequest, host: Machine): Plan {
  const { build } = manifest.config;
  const targets = stated(request.targets) ?? build.targets;
  const platforms = stated(request.platforms) ?? platformsFor(targets, manifest, request);
  const architectures = stated(request.architectures) ?? build.architectures;
  const builds = platforms.flatMap((platform) => {
    const own = stated(targets.filter((target) => fits(target, platform))) ?? USUAL[platform];
    // macOS updates itself from a zip only.
    const needsZip = own.includes('dmg') && !own.includes('zip');
    const all: Target[] = needsZip ? [...own, 'zip'] : own;
    return architectures.map((arch) => ({ platform, arch, targets: all }));
  });
  const homeless = (request.targets ?? []).flatMap((target) => {
    const only = ONLY_FOR[target];
    if (!only || platforms.includes(only)) return [];
    return `The target ${target} is for ${PLATFORM_NAMES[only]}. Add --platform ${only}, or choose another target.`;
  });
  const nothing = 'build.platforms or build.architectures is empty. Name one, or remove the key.';
  const refusals = [
    ...homeless,
    ...(builds.length === 0 ? [nothing] : []),
    ...builds.flatMap(({ platform }) => hostRefusals(platform, host)),
    ...archiveRefusals(manifest, builds),
  ];
  return { builds, refusals: [...new Set(refusals)] };
}

const stated = <T>(list: T[] | undefined) => (list?.length ? [...new Set(list)] : undefined);

const fits = (target: Target, platform: Platform) => (ONLY_FOR[target] ?? platform) === platform;

/** `--target nsis` means Windows. A config's targets may name all platforms, for a CI matrix. */
function platformsFor(targets: Target[], { config }: Manifest, request: BuildRequest): Platform[] {
  const { platforms } = config.build;
  const implied = targets.flatMap((target) => ONLY_FOR[target] ?? []);
  const served = platforms.filter((platform) => targets.some((target) => fits(target, platform)));
  if (request.targets?.length) return [...new Set([...served, ...implied])];
  return served.length === 0 && implied.length > 0 ? [...new Set(implied)] : platforms;
}

function hostRefusals(platform: Platform, host: Machine): string[] {
  const wayOut = (cause: string) => [
    `${cause} Export there (shinydesk init can write a GitHub Actions workflow that does), or build for this machine with --platform ${host.platform} and one of its targets.`,
  ];
  if (platform === 'mac' && host.platform !== 'mac') {
    return wayOut('A macOS app, and so a dmg, can be built only on macOS.');
  }
  if (platform === 'linux' && host.platform === 'win') {
    return wayOut('A Linux app needs file permissions, so it can be built only on Linux or macOS.');
  }
  return [];
}

function archiveRefusals({ apps, config }: Manifest, builds: Build[]): string[] {
  const pinned = apps.filter((app) => strategyOf(app).needs.pinnedRuntime);
  return pinned.flatMap(({ language }) => {
    const { download } = config.dependencies[language];
    const served = builds.filter(
      ({ platform, arch }) =>
        download === ownArchiveOf(config, language, { platform: NODE_PLATFORMS[platform], arch }),
    );
    if (!download || served.length < 2) return [];
    const keys = served.map(({ platform, arch }) => `${platform}-${arch}`).join(' and ');
    return `dependencies.${language}.download is one archive, and cannot serve ${served.map(describeMachine).join(' and ')}. Name one for each in dependencies.${language}.download_for, under ${keys}.`;
  });
}
