import { message } from '../../shared/messages.js';
import { isRecord } from '../../system/store.js';
import type { TaskContext } from '../../system/task-context.js';
import { compareVersions, satisfies } from '../../system/versions.js';
import { PINNED_VERSIONS } from './pins.js';
import { chooseVersion, isExact, noBuild, parseJson, readListing } from './provider.js';
import type { RuntimeBuild, SystemAndArch, RuntimeRequest } from './provider.js';

// Posit's portable builds (rstudio/r-builds).
const POSIT = 'https://cdn.posit.co/r';

export async function findRBuild(
  request: RuntimeRequest,
  context: TaskContext,
): Promise<RuntimeBuild> {
  const version = knownVersion(request) ?? chooseVersion(await offered(request, context), request);
  if (compareVersions(version, oldestBuild(request)) < 0) {
    throw noBuild(request, `The oldest one is R ${oldestBuild(request)}.`);
  }
  return { version, url: rArchiveUrl(version, request) };
}

export function rArchiveUrl(version: string, target: SystemAndArch): string {
  // CRAN has no packages for Windows on ARM, which therefore runs the x64 build.
  if (target.platform === 'win32') return `${POSIT}/windows/R-${version}-windows.zip`;
  const system = target.platform === 'darwin' ? 'macos' : 'manylinux_2_34';
  return `${POSIT}/${system}/R-${version}-${system}${target.arch === 'arm64' ? '-arm64' : ''}.tar.gz`;
}

function oldestBuild(target: SystemAndArch): string {
  // Before 4.2, the Rscript of the macOS build is a wrapper that runs no script.
  return { win32: '3.6.3', darwin: '4.2.0' }[target.platform as string] ?? '3.0.0';
}

/** The version, when it can be told without asking the provider. */
function knownVersion(request: RuntimeRequest): string | undefined {
  const { version, preferred, range } = request;
  if (version !== null) return isExact(version) ? version : undefined;
  // A lock file's packages are known to work with its R, and old ones often fail on a newer one.
  if (preferred && compareVersions(preferred, oldestBuild(request)) >= 0) {
    return isExact(preferred) ? preferred : undefined;
  }
  const pinned = PINNED_VERSIONS.r;
  return satisfies(pinned, range) ? pinned : undefined;
}

async function offered(target: SystemAndArch, context: TaskContext): Promise<string[]> {
  const url = `${POSIT}/versions.json`;
  const label = message('label.version-list', { language: 'R' });
  const versions = await readListing(url, label, context, (text) => {
    const json = parseJson(text);
    const listed = isRecord(json) && json.r_versions;
    return Array.isArray(listed) ? listed : undefined;
  });
  return versions.map(String).filter((offer) => compareVersions(offer, oldestBuild(target)) >= 0);
}
