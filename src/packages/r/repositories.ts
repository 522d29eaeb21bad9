import fs from 'node:fs';
import type { RPackage } from '../../config/dependencies.js';
import type { Interpreter } from '../../interpreters/find/probe.js';
import { isFile } from '../../system/files.js';

const CRAN = 'https://cloud.r-project.org';
const CRAN_MIRROR = /^https?:\/\/(cloud\.r-project\.org|cran\.r-project\.org|cran\.rstudio\.com)$/i;
const POSIT =
  /^(https:\/\/(?:packagemanager\.(?:posit\.co|rstudio\.com)|p3m\.dev)\/cran)\/([^/]+)$/;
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
  if (isPortable) return 'manylinux_2_28';
  const field = (name: string) => new RegExp(`^${name}="?([^"\n]*)`, 'm').exec(osRelease)?.[1];
  if (/^(rhel|rocky|almalinux|centos)$/.test(field('ID') ?? '')) {
    const major = Number.parseInt(field('VERSION_ID') ?? '');
    return major >= 9 ? `rhel${major}` : undefined;
  }
  return (
    field('UBUNTU_CODENAME') ?? (field('ID') === 'debian' ? field('VERSION_CODENAME') : undefined)
  );
}

/** By this, Posit's package manager tells which build of a package to send. */
export function userAgentOf({ version, platform }: Interpreter): string {
  const [arch, , ...system] = platform.split('-');
  return `R/${version} R (${version} ${platform} ${arch} ${system.join('-')})`;
}

/** CRAN has no binary packages for Linux. Posit's mirror of it does, so that goes first. */
function withLinuxBinaries(url: string, build: string | undefined): string[] {
  if (!build) return [url];
  if (CRAN_MIRROR.test(url)) {
    return [`https://packagemanager.posit.co/cran/__linux__/${build}/latest`, url];
  }
  return [...new Set([url.replace(POSIT, `$1/__linux__/${build}/$2`), url])];
}

const trimmed = (url: string) => url.replace(/\/+$/, '');
