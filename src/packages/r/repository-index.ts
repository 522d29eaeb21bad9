import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { RPackage } from '../../config/dependencies.js';
import type { Interpreter } from '../../interpreters/find/probe.js';
import type { TaskContext } from '../../system/task-context.js';
import { compareVersions } from '../../system/versions.js';
import { fetchFile, worstMiss, type Miss } from '../fetch-file.js';
import { parseControl, requirementsOf, type Fields } from './description.js';
import { userAgentOf } from './repositories.js';

const MAX_INDEX_BYTES = 200e6;

/** A folder of a repository, with the packages that its PACKAGES file lists. */
export interface Shelf {
  url: string;
  isBinary: boolean;
  packages: Fields[];
  miss?: Miss;
}

export function readShelves(
  repositories: string[],
  interpreter: Interpreter,
  workFolder: string,
  context: TaskContext,
): Promise<Shelf[]> {
  const binaryFolder = interpreter.facts.binaryFolder?.[0];
  const shelves = repositories.flatMap((repository) => [
    ...(binaryFolder ? [{ url: repository + binaryFolder, isBinary: true }] : []),
    { url: `${repository}/src/contrib`, isBinary: false },
  ]);
  const headers = { 'user-agent': userAgentOf(interpreter) };
  return Promise.all(
    shelves.map(async (shelf, i) => {
      const request = {
        file: path.join(workFolder, `index-${i}`),
        label: 'the package list',
        headers,
      };
      let miss = await fetchFile({ ...request, url: `${shelf.url}/PACKAGES.gz` }, context);
      if (miss?.cause.kind === 'not-found') {
        miss = await fetchFile({ ...request, url: `${shelf.url}/PACKAGES` }, context);
      }
      return { ...shelf, miss, packages: miss ? [] : parseIndex(fs.readFileSync(request.file)) };
    }),
  );
}

/** The addresses at which a package may be, best first; or why there is none. */
export function addressesOf(
  { name, minimumVersion = '0', exactVersion }: RPackage,
  shelves: Shelf[],
  { version: rVersion, platform }: Pick<Interpreter, 'version' | 'platform'>,
): string[] | Miss {
  const offers = shelves.flatMap((shelf) =>
    shelf.packages
      .filter((fields) => fields.Package === name)
      .map((fields) => ({ shelf, fields, version: fields.Version ?? '0' })),
  );
  const wanted = offers.filter(({ version }) =>
    exactVersion
      ? compareVersions(version, exactVersion) === 0
      : compareVersions(version, minimumVersion) >= 0,
  );
  const neededR = (fields: Fields) =>
    requirementsOf(fields).find((needed) => needed.name === 'R')?.minimumVersion ?? '0';
  // An older binary beats a newer source that needs a compiler.
  const isEasy = ({ shelf, fields }: (typeof offers)[number]) =>
    shelf.isBinary || shelf.url.includes('/__linux__/') || fields.NeedsCompilation !== 'yes';
  const listed = wanted
    .filter(({ fields }) => compareVersions(rVersion, neededR(fields)) >= 0)
    .sort((a, b) => Number(isEasy(b)) - Number(isEasy(a)) || compareVersions(b.version, a.version))
    .map(({ shelf, fields, version }) => {
      const binaryEnding = platform.includes('mingw') ? 'zip' : 'tgz';
      const file = fields.File ?? `${name}_${version}.${shelf.isBinary ? binaryEnding : 'tar.gz'}`;
      return [shelf.url, fields.Path, file].filter(Boolean).join('/');
    });
  const archived = shelves
    .filter(({ isBinary, miss }) => exactVersion && !isBinary && !miss)
    .map(({ url }) => `${url}/Archive/${name}/${name}_${exactVersion}.tar.gz`);
  if (listed.length === 0 && wanted[0]) {
    const log = `${name} ${wanted[0].version} needs R ${neededR(wanted[0].fields)}; this is R ${rVersion}.`;
    return { cause: { kind: 'runtime-version' }, log };
  }
  if (listed.length + archived.length > 0) return [...listed, ...archived];
  const searched = shelves.map(({ url, miss }): Miss => {
    return miss ?? { cause: { kind: 'not-found' }, log: `${url} has no fitting ${name}.` };
  });
  return worstMiss(searched);
}

// Whatever its name, a server may have sent it packed or not.
function parseIndex(bytes: Buffer): Fields[] {
  const isPacked = bytes[0] === 0x1f && bytes[1] === 0x8b;
  return parseControl(
    String(isPacked ? gunzipSync(bytes, { maxOutputLength: MAX_INDEX_BYTES }) : bytes),
  );
}
