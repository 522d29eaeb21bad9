import { message } from '../../shared/messages.js';
import { isRecord } from '../../system/store.js';
import type { TaskContext } from '../../system/task-context.js';
import { isOfSeries, satisfies } from '../../system/versions.js';
import { PINNED_PYTHON_RELEASE, PINNED_PYTHON_SUMS, PINNED_VERSIONS } from './pins.js';
import { chooseVersion, parseJson, readListing } from './provider.js';
import type { RuntimeBuild, SystemAndArch, RuntimeRequest } from './provider.js';

const RELEASES = 'https://github.com/astral-sh/python-build-standalone/releases/download';
const INDEX = 'https://releases.astral.sh/github/versions/main/v1/python-build-standalone.ndjson';
// Best first. Releases before mid-2024 have no stripped archive.
const VARIANTS = ['install_only_stripped', 'install_only'];

export async function findPythonBuild(
  request: RuntimeRequest,
  context: TaskContext,
): Promise<RuntimeBuild> {
  const triple = tripleOf(request);
  if (takesPinned(request)) {
    const version = PINNED_VERSIONS.python;
    const name = `cpython-${version}%2B${PINNED_PYTHON_RELEASE}-${triple}-${VARIANTS[0]}.tar.gz`;
    const url = `${RELEASES}/${PINNED_PYTHON_RELEASE}/${name}`;
    return { version, url, sha256: PINNED_PYTHON_SUMS[triple] };
  }
  const label = message('label.version-list', { language: 'Python' });
  const releases = await readListing(INDEX, label, context, (text) => {
    const lines = text.split('\n').map(parseJson).filter(isRecord);
    return lines.length > 0 ? lines : undefined;
  });
  const builds = releases
    .flatMap((release) => buildIn(release, triple) ?? [])
    .sort((a, b) => b.tag.localeCompare(a.tag));
  const offered = builds.map((build) => build.version);
  const version = chooseVersion(offered, request);
  const { url, sha256 } = builds.find((build) => build.version === version)!;
  return { version, url, sha256 };
}

function takesPinned({ version, preferred, range }: RuntimeRequest): boolean {
  const pinned = PINNED_VERSIONS.python;
  if (version !== null) return version === pinned;
  return satisfies(pinned, range) && (!preferred || isOfSeries(pinned, preferred));
}

export function tripleOf({ platform, arch }: SystemAndArch): string {
  const system = { win32: 'pc-windows-msvc', darwin: 'apple-darwin' }[platform as string];
  return `${arch === 'arm64' ? 'aarch64' : 'x86_64'}-${system ?? 'unknown-linux-gnu'}`;
}

/** A line of the index is one Python of one release, named like `3.13.1+20250115`. */
function buildIn(release: Record<string, unknown>, triple: string) {
  if (typeof release.version !== 'string' || !Array.isArray(release.artifacts)) return undefined;
  const [version = '', tag = ''] = release.version.split('+');
  const artifacts = release.artifacts.filter(isRecord).filter((one) => one.platform === triple);
  const [best] = VARIANTS.flatMap((variant) => artifacts.filter((one) => one.variant === variant));
  if (typeof best?.url !== 'string' || !best.url.startsWith('https://')) return undefined;
  const sha256 = typeof best.sha256 === 'string' ? best.sha256 : '';
  return { version, tag, url: best.url, sha256: /^[\da-f]{64}$/.test(sha256) ? sha256 : undefined };
}
