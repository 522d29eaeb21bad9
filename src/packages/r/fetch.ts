import fs from 'node:fs';
import path from 'node:path';
import type { RPackage, RPackageSource } from '../../config/dependencies.js';
import type { Interpreter } from '../../interpreters/find/probe.js';
import { parseDescription, type Fields } from '../../project/needs/description.js';
import { message } from '../../shared/messages.js';
import { FailureError } from '../../system/failure.js';
import { digestOf, isFile, statOf } from '../../system/files.js';
import type { TaskContext } from '../../system/task-context.js';
import { archiveFormat, unpackArchive } from '../../system/unpack/unpack.js';
import { installFailed } from '../failures.js';
import { fetchFile, quietly, type FetchProblem, fetchFirst, requireSum } from '../fetch-file.js';
import { PACKAGE_PARTS, sourceIdentity } from '../source-identity.js';
import { isInstalled, textOf } from './library.js';
import { userAgentOf } from './repositories.js';
import {
  addressesOf,
  datedBinariesOf,
  listedSum,
  type RepositoryIndex,
} from './repository-index.js';

export interface FetchedPackage {
  name: string;
  version: string;
  /** A copy of our own, to build in or to move. */
  folder: string;
  fields: Fields;
  /** A binary package, which needs no build. */
  isBuilt: boolean;
  /** See `sourceIdentity`. */
  identity?: string;
}

export interface Fetching {
  interpreter: Interpreter;
  workFolder: string;
  appVersion: string;
  repositories: string[];
  indexes: () => Promise<RepositoryIndex[]>;
}

/** Brings a package from wherever it is into the work folder, unpacked; as a binary, if it can. */
export async function fetchPackage(
  wanted: RPackage,
  fetching: Fetching,
  context: TaskContext,
): Promise<FetchedPackage> {
  const found = await fetchAsListed(wanted, fetching, context);
  if (found.isBuilt || wanted.source || !wanted.exactVersion) return found;
  for (const url of datedBinariesOf(found.fields, fetching.repositories, fetching.interpreter)) {
    try {
      const binary = await fetchAsListed(
        { ...wanted, source: { kind: 'url', url } },
        fetching,
        context,
      );
      if (binary.isBuilt && binary.version === found.version)
        return { ...binary, identity: undefined };
    } catch (error) {
      if (!(error instanceof FailureError)) throw error;
      if (error.failure.kind === 'install-no-network') break;
    }
  }
  return found;
}

/** Its name is the same in each install, since a compiler writes it into the package. */
function newScratch(workFolder: string, name: string, attempt = 0): string {
  const folder = path.join(workFolder, `p${digestOf(name, String(attempt)).slice(0, 6)}`);
  if (fs.existsSync(folder)) return newScratch(workFolder, name, attempt + 1);
  fs.mkdirSync(folder);
  return folder;
}

async function fetchAsListed(
  wanted: RPackage,
  fetching: Fetching,
  context: TaskContext,
): Promise<FetchedPackage> {
  const { name, source } = wanted;
  const label = message('label.package', { name });
  const fail = ({ cause, log }: FetchProblem) => installFailed('r', label, cause, log);
  const identity = source && sourceIdentity(source, fetching.appVersion);
  const scratch = newScratch(fetching.workFolder, name);
  const unpacked = path.join(scratch, 'source');
  const archive = source?.kind === 'local' ? source.path : path.join(scratch, 'archive');

  if (source?.kind !== 'local') {
    const problem = await download(wanted, archive, fetching, context);
    if (problem) throw fail(problem);
  } else if (!statOf(archive)) {
    throw fail({ cause: { kind: 'failed' }, log: `${archive}: no such file or folder.` });
  }
  if (isFile(archive)) {
    const unpacking = { archive, destination: unpacked, label };
    await unpackArchive({ ...unpacking, origin: name, stripTopFolder: true }, quietly(context));
  } else {
    await copySource(archive, unpacked);
  }

  const folder = path.join(unpacked, (source?.kind === 'github' && source.subdir) || '');
  const description = path.join(folder, 'DESCRIPTION');
  const fields = parseDescription(textOf(description));
  if (fields.package !== name) {
    const log = fields.package
      ? `What was given for ${name} holds the package ${fields.package}. Name it "${fields.package}=...".`
      : `What was given for ${name} has no DESCRIPTION file, so it is no R package.`;
    throw fail({ cause: { kind: 'failed' }, log });
  }
  const version = fields.version ?? '0';
  return { name, version, folder, fields, identity, isBuilt: isInstalled(folder) };
}

async function download(
  wanted: RPackage,
  file: string,
  { interpreter, indexes }: Fetching,
  context: TaskContext,
): Promise<FetchProblem | undefined> {
  const { name, source } = wanted;
  const token = context.env.GITHUB_PAT || context.env.GITHUB_TOKEN;
  const headers: Record<string, string> = { 'user-agent': userAgentOf(interpreter) };
  if (source?.kind === 'github' && token) headers.authorization = `Bearer ${token}`;
  const direct = source && directAddress(source, context.env);
  const addresses = direct ? [direct] : addressesOf(wanted, await indexes(), interpreter);
  if (!Array.isArray(addresses)) return addresses;
  const request = { file, label: name, headers };
  return fetchFirst(addresses, async (url) => {
    const problem = await fetchFile({ ...request, url }, quietly(context));
    const sum =
      problem || direct ? undefined : listedSum(url, await indexes(), interpreter.platform);
    if (sum) await requireSum({ ...request, url }, sum);
    if (problem || direct || archiveFormat(file)) return problem;
    // Another repository may have packed it in a way that we know.
    return { cause: { kind: 'failed' }, log: `What came from ${url} is no known kind of archive.` };
  });
}

function directAddress(source: RPackageSource, env: NodeJS.ProcessEnv): string | undefined {
  if (source.kind === 'url') return source.url;
  if (source.kind !== 'github') return undefined;
  const api = env.GITHUB_API_URL || 'https://api.github.com';
  return `${api}/repos/${source.repo}/tarball/${encodeURIComponent(source.ref ?? 'HEAD')}`;
}

/** A build writes into its source, and the app's folder may be read-only or the author's own. */
async function copySource(from: string, to: string): Promise<void> {
  const filter = (file: string) => {
    const [part, ...rest] = path.relative(from, file).split(path.sep);
    const isStaleObject = part === 'src' && /\.(o|so|dll)$/.test(rest.at(-1) ?? '');
    return !part || (PACKAGE_PARTS.test(part) && !isStaleObject);
  };
  await fs.promises.cp(from, to, { recursive: true, dereference: true, filter });
  for (const name of ['', ...fs.readdirSync(to, { recursive: true, encoding: 'utf8' })]) {
    const file = path.join(to, name);
    fs.chmodSync(file, fs.statSync(file).mode | 0o200);
  }
}
