import fs from 'node:fs';
import path from 'node:path';
import type { RPackage, RPackageSource } from '../../config/dependencies.js';
import type { Interpreter } from '../../interpreters/find/probe.js';
import { isFile, statOf } from '../../system/files.js';
import type { TaskContext } from '../../system/task-context.js';
import { unpackArchive } from '../../system/unpack/unpack.js';
import { installFailed } from '../failures.js';
import { fetchFile, quietly, worstMiss, type Miss } from '../fetch-file.js';
import { PACKAGE_PARTS, sourceIdentity } from '../source-identity.js';
import { parseControl, type Fields } from './description.js';
import { isInstalled } from './library.js';
import { userAgentOf } from './repositories.js';
import { addressesOf, type Shelf } from './repository-index.js';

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
  shelves: () => Promise<Shelf[]>;
}

/** Brings a package from wherever it is into the work folder, unpacked. */
export async function fetchPackage(
  wanted: RPackage,
  fetching: Fetching,
  context: TaskContext,
): Promise<FetchedPackage> {
  const { name, source } = wanted;
  const fail = ({ cause, log }: Miss) => installFailed('r', `The package ${name}`, cause, log);
  const identity = source && sourceIdentity(source, fetching.appVersion);
  const place = fs.mkdtempSync(path.join(fetching.workFolder, 'p'));
  const unpacked = path.join(place, 'source');
  const archive = source?.kind === 'local' ? source.path : path.join(place, 'archive');

  if (source?.kind !== 'local') {
    const miss = await download(wanted, archive, fetching, context);
    if (miss) throw fail(miss);
  } else if (!statOf(archive)) {
    throw fail({ cause: { kind: 'unknown' }, log: `${archive}: no such file or folder.` });
  }
  if (isFile(archive)) {
    const unpacking = { archive, destination: unpacked, label: `The package ${name}` };
    await unpackArchive({ ...unpacking, origin: name, stripTopFolder: true }, quietly(context));
  } else {
    await copySource(archive, unpacked);
  }

  const folder = path.join(unpacked, (source?.kind === 'github' && source.subdir) || '');
  const description = path.join(folder, 'DESCRIPTION');
  const [fields] = isFile(description) ? parseControl(fs.readFileSync(description, 'utf8')) : [];
  if (fields?.Package !== name) {
    const log = fields
      ? `What was given for ${name} holds the package ${fields.Package}. Name it "${fields.Package}=...".`
      : `What was given for ${name} has no DESCRIPTION file, so it is no R package.`;
    throw fail({ cause: { kind: 'unknown' }, log });
  }
  const version = fields.Version ?? '0';
  return { name, version, folder, fields, identity, isBuilt: isInstalled(folder) };
}

async function download(
  wanted: RPackage,
  file: string,
  { interpreter, shelves }: Fetching,
  context: TaskContext,
): Promise<Miss | undefined> {
  const { name, source } = wanted;
  const token = context.env.GITHUB_PAT || context.env.GITHUB_TOKEN;
  const headers: Record<string, string> = { 'user-agent': userAgentOf(interpreter) };
  if (source?.kind === 'github' && token) headers.authorization = `Bearer ${token}`;
  const direct = source && directAddress(source, context.env);
  const addresses = direct ? [direct] : addressesOf(wanted, await shelves(), interpreter);
  if (!Array.isArray(addresses)) return addresses;
  const misses: Miss[] = [];
  for (const url of addresses) {
    const miss = await fetchFile({ url, file, label: name, headers }, quietly(context));
    if (!miss) return undefined;
    misses.push(miss);
  }
  return worstMiss(misses);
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
