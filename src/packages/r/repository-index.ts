import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { RPackage } from '../../config/dependencies.js';
import type { Interpreter } from '../../interpreters/find/probe.js';
import { parsePackageIndex, requirementsOf, type Fields } from '../../project/needs/description.js';
import { message } from '../../shared/messages.js';
import type { TaskContext } from '../../system/task-context.js';
import { compareVersions } from '../../system/versions.js';
import {
  type Checksum,
  fetchFile,
  mergeProblems,
  type FetchProblem,
  notFound,
} from '../fetch-file.js';
import { repacksPackages, snapshotOf, userAgentOf } from './repositories.js';

const MAX_INDEX_BYTES = 200e6;
const DAY_MS = 24 * 60 * 60 * 1000;
// Snapshots are taken on working days and lag behind CRAN, and a version may be replaced within days.
const SNAPSHOT_DELAYS_IN_DAYS = [4, 3, 2, 1, 10, 30];

/** A folder of a repository, with the packages that its PACKAGES file lists. */
export interface RepositoryIndex {
  url: string;
  isBinary: boolean;
  packages: Fields[];
  problem?: FetchProblem;
}

export function readIndexes(
  repositories: string[],
  interpreter: Interpreter,
  workFolder: string,
  context: TaskContext,
): Promise<RepositoryIndex[]> {
  const binaryFolder = interpreter.facts.binaryFolder?.[0];
  const indexes = repositories.flatMap((repository) => [
    ...(binaryFolder ? [{ url: repository + binaryFolder, isBinary: true }] : []),
    { url: `${repository}/src/contrib`, isBinary: false },
  ]);
  const headers = { 'user-agent': userAgentOf(interpreter) };
  const label = message('label.package-list');
  return Promise.all(
    indexes.map(async (index, i) => {
      const request = { file: path.join(workFolder, `index-${i}`), label, headers };
      let problem = await fetchFile({ ...request, url: `${index.url}/PACKAGES.gz` }, context);
      if (problem?.cause.kind === 'not-found') {
        problem = await fetchFile({ ...request, url: `${index.url}/PACKAGES` }, context);
      }
      return {
        ...index,
        problem,
        packages: problem ? [] : parseIndex(fs.readFileSync(request.file)),
      };
    }),
  );
}

type Target = Pick<Interpreter, 'version' | 'platform' | 'isForeign'>;

function offersInVersion(
  { name, minimumVersion = '0', exactVersion }: RPackage,
  indexes: RepositoryIndex[],
) {
  const offers = indexes.flatMap((index) =>
    index.packages
      .filter((fields) => fields.package === name)
      .map((fields) => ({ index, fields, version: fields.version ?? '0' })),
  );
  return offers.filter(({ version }) =>
    exactVersion
      ? compareVersions(version, exactVersion) === 0
      : compareVersions(version, minimumVersion) >= 0,
  );
}

const neededR = (fields: Fields) =>
  requirementsOf(fields).find((needed) => needed.name === 'R')?.minimumVersion ?? '0';

/** The entries of the indexes that fit a need and this R, best first. */
export function offersOf(need: RPackage, indexes: RepositoryIndex[], target: Target) {
  const offers = offersInVersion(need, indexes);
  // An older binary beats a newer source that needs a compiler, and for another machine any source.
  const ease = ({ index, fields }: (typeof offers)[number]) => {
    if (index.isBinary || index.url.includes('/__linux__/')) return target.isForeign ? 2 : 1;
    return Number(fields.needscompilation !== 'yes');
  };
  return offers
    .filter(({ fields }) => compareVersions(target.version, neededR(fields)) >= 0)
    .sort((a, b) => ease(b) - ease(a) || compareVersions(b.version, a.version));
}

/** The addresses at which a package may be, best first; or why there is none. */
export function addressesOf(
  need: RPackage,
  indexes: RepositoryIndex[],
  target: Target,
): string[] | FetchProblem {
  const { name, exactVersion } = need;
  const { version: rVersion, platform } = target;
  const wanted = offersInVersion(need, indexes);
  const listed = offersOf(need, indexes, target).map(({ index, fields }) =>
    addressIn(index, fields, platform),
  );
  const archived = indexes
    .filter(({ isBinary, problem }) => exactVersion && !isBinary && !problem)
    .map(({ url }) => `${url}/Archive/${name}/${name}_${exactVersion}.tar.gz`);
  if (listed.length === 0 && wanted[0]) {
    const log = `${name} ${wanted[0].version} needs R ${neededR(wanted[0].fields)}; this is R ${rVersion}.`;
    return { cause: { kind: 'runtime-version' }, log };
  }
  if (listed.length + archived.length > 0) return [...listed, ...archived];
  return mergeProblems(
    indexes.map(({ url, problem }) => problem ?? notFound(`${url} has no fitting ${name}.`)),
  );
}

function addressIn(index: RepositoryIndex, fields: Fields, platform: string): string {
  const ending = index.isBinary ? binaryEnding(platform) : 'tar.gz';
  const file = fields.file ?? `${fields.package}_${fields.version ?? '0'}.${ending}`;
  return [index.url, fields.path, file].filter(Boolean).join('/');
}

/** The sum that an index gives for the package at an address. */
export function listedSum(
  url: string,
  indexes: RepositoryIndex[],
  platform: string,
): Checksum | undefined {
  const listed = indexes
    .filter((index) => url.startsWith(index.url) && !repacksPackages(index.url))
    .flatMap((index) => index.packages.filter((each) => addressIn(index, each, platform) === url));
  const { sha256, md5sum } = listed[0] ?? {};
  if (sha256) return { algorithm: 'sha256', value: sha256 };
  return md5sum ? { algorithm: 'md5', value: md5sum } : undefined;
}

/**
 * CRAN keeps no binary of a version that it has replaced. Posit's snapshots from the days on which
 * the version was current do.
 */
export function datedBinariesOf(
  fields: Fields,
  repositories: string[],
  { facts, platform, isForeign }: Pick<Interpreter, 'facts' | 'platform' | 'isForeign'>,
): string[] {
  const folder = facts.binaryFolder?.[0];
  const published = Date.parse(fields['date/publication']?.slice(0, 10) ?? '');
  const isWorthIt = isForeign || fields.needscompilation === 'yes';
  if (!folder || !isWorthIt || Number.isNaN(published)) return [];
  const file = `${fields.package}_${fields.version}.${binaryEnding(platform)}`;
  return SNAPSHOT_DELAYS_IN_DAYS.flatMap((days) => {
    const snapshot = snapshotOf(repositories, new Date(published + days * DAY_MS));
    return snapshot ? `${snapshot}${folder}/${file}` : [];
  });
}

const binaryEnding = (platform: string) => (platform.includes('mingw') ? 'zip' : 'tgz');

// Whatever its name, a server may have sent it packed or not.
function parseIndex(bytes: Buffer): Fields[] {
  const isPacked = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const plain = isPacked ? gunzipSync(bytes, { maxOutputLength: MAX_INDEX_BYTES }) : bytes;
  return parsePackageIndex(String(plain));
}
