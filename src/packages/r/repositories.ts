import fs from 'node:fs';
import type { RPackage } from '../../config/dependencies.js';
import type { Interpreter } from '../../interpreters/find/probe.js';
import { isFile } from '../../system/files.js';

const CRAN = 'https://cloud.r-project.org';
const CRAN_MIRROR = /^https?:\/\/(cloud\.r-project\.org|cran\.r-project\.org|cran\.rstudio\.com)$/i;
const POSIT =
  /^(https:\/\/(?:packagemanager\.(?:posit\.co|rstudio\.com)|p3m\.dev)\/cran)\/([^/]+)$/;
const POSIT_CRAN = 'https://packagemanager.posit.co/cran';
const LINUX_PART = /\/__linux__\/[^/]+/;
/** Posit's build for any Linux with glibc 2.28 or later. */
export const ANY_LINUX = 'manylinux_2_28';
const BIOCONDUCTOR_PARTS = ['bioc', 'data/annotation', 'data/experiment'];

/** The CRAN-like repositories to search: the app's, else R's own, else CRAN. */
export function repositoriesFor(
  configured: string[],
  packages: RPackage[],
  { facts }: Pick<Interpreter, 'facts'>,
  linuxBuild: string | undefined,
): string[] {
  const stated = configured.length > 0 ? configured : (facts.repository ?? [CRAN]);
  const mirror = facts.bioconductorMirror?.[0] ?? 'https://bioconductor.org';
  const bioconductor = packages.flatMap(({ source }) => {
    if (source?.kind !== 'bioconductor') return [];
    const release = source.release ?? facts.bioconductorRelease?.[0] ?? 'release';
    return BIOCONDUCTOR_PARTS.map((part) => `${trimmed(mirror)}/packages/${release}/${part}`);
  });
  const plain = stated.map(trimmed).flatMap((url) => withLinuxBinaries(url, linuxBuild));
  return [...new Set([...plain, ...bioconductor])];
}

/** Posit's name for the Linux that this R was built for, if it has binary packages for it. */
export function linuxBuildOf(
  { platform }: Pick<Interpreter, 'platform'>,
  isPortable: boolean,
  osRelease = isFile('/etc/os-release') ? fs.readFileSync('/etc/os-release', 'utf8') : '',
): string | undefined {
  if (!platform.endsWith('linux-gnu') || platform.includes('conda')) return undefined;
  if (isPortable) return ANY_LINUX;
  const field = (name: string) => new RegExp(`^${name}="?([^"\n]*)`, 'm').exec(osRelease)?.[1];
  if (/^(rhel|rocky|almalinux|centos)$/.test(field('ID') ?? '')) {
    const major = Number.parseInt(field('VERSION_ID') ?? '');
    return major >= 9 ? `rhel${major}` : major === 8 ? ANY_LINUX : undefined;
  }
  const debian = field('ID') === 'debian' ? field('VERSION_CODENAME') : undefined;
  return field('UBUNTU_CODENAME') ?? debian ?? ANY_LINUX;
}

/** Posit's package manager builds and repacks CRAN's files, so a listed sum need not fit them. */
export const repacksPackages = (url: string): boolean =>
  url.includes('/__linux__/') || POSIT.test(url.replace(/\/(?:src|bin)\/.*/, ''));

/** By this, Posit's package manager tells which build of a package to send. */
export function userAgentOf({ version, platform }: Interpreter): string {
  const [arch, , ...system] = platform.split('-');
  return `R/${version} R (${version} ${platform} ${arch} ${system.join('-')})`;
}

/**
 * CRAN has no binary packages for Linux. Posit's mirror of it does, so that goes first. A lock file
 * may name its author's distribution, whose binaries need not load here.
 */
function withLinuxBinaries(stated: string, build: string | undefined): string[] {
  const url = stated.replace(LINUX_PART, '');
  if (!build) return [url];
  if (url !== stated) return [stated.replace(LINUX_PART, `/__linux__/${build}`), url];
  if (CRAN_MIRROR.test(url)) return [`${POSIT_CRAN}/__linux__/${build}/latest`, url];
  return [...new Set([url.replace(POSIT, `$1/__linux__/${build}/$2`), url])];
}

/** Posit's copy of CRAN as it was on a day. An app that keeps to in-house repositories gets none. */
export function snapshotOf(repositories: string[], day: Date): string | undefined {
  const isPublic = repositories.some((url) => CRAN_MIRROR.test(url) || POSIT.test(url));
  return isPublic ? `${POSIT_CRAN}/${day.toISOString().slice(0, 10)}` : undefined;
}

/** The same repository as it is today, where the address is one of Posit's dated snapshots. */
export const undated = (url: string): string =>
  POSIT.test(trimmed(url).replace(LINUX_PART, '')) ? trimmed(url).replace(/[^/]+$/, 'latest') : url;

const trimmed = (url: string) => url.replace(/\/+$/, '');
