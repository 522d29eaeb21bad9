import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import type { RPackage, RPackageSource } from '../../config/dependencies.js';
import { quote, type Problem } from '../../config/problem.js';
import { readTextFile } from '../../config/text-file.js';
import { messageOf } from '../../system/failure.js';
import { resolveTyped } from '../../system/files.js';
import { CARRIED_PACKAGE } from './carried.js';
import { lineCounter } from './code.js';
import { lineFinder, withPlainSpaces, type Findings } from './findings.js';
import { gitHubSource, isAddress, R_NAME, R_VERSION } from './r-reference.js';

const LIMIT_MB = 16;
const text = z.string().trim().optional().catch(undefined);
const list = z.union([z.array(z.string()), z.string()]).catch([]);

export const recordSchema = z.object({
  Version: text,
  Source: text,
  Repository: text,
  RemoteHost: text,
  RemoteUsername: text,
  RemoteRepo: text,
  RemoteSubdir: text,
  RemoteRef: text,
  RemoteSha: text,
  RemoteUrl: text,
  Requirements: list,
  Depends: list,
  Imports: list,
  LinkingTo: list,
});
type LockRecord = z.output<typeof recordSchema>;

const lockSchema = z.object({
  R: z
    .object({ Version: text, Repositories: z.array(z.object({ URL: text })).catch([]) })
    .optional(),
  Bioconductor: z.object({ Version: text }).optional(),
  Packages: z.record(z.string(), recordSchema),
});

export interface Lock extends Findings<RPackage> {
  /** What each package needs in turn, as far as the file says. */
  needs?: Map<string, string[]>;
}

/** Every package of a lock file, in its version and from its source. */
export function readRenvLock(file: string, problems: Problem[]): Lock {
  const source = readTextFile(file, problems, LIMIT_MB);
  const lock = source === undefined ? undefined : parseLock(source, file, problems);
  if (source === undefined || !lock) return { packages: [] };
  const lines = linesOfRecords(source);
  const release = /^\d+\.\d+$/.exec(lock.Bioconductor?.Version ?? '')?.[0];
  const packages = Object.entries(lock.Packages).flatMap(([name, record]): RPackage[] => {
    const report = (severity: Problem['severity'], fault: string) =>
      problems.push({
        severity,
        file,
        line: lines.get(name),
        message: `${quote(name)} ${fault}`,
      });
    const exactVersion = record.Version;
    if (!R_NAME.test(name) || (exactVersion !== undefined && !R_VERSION.test(exactVersion))) {
      report('error', 'has a name or version that no R package can have. Run renv::snapshot().');
      return [];
    }
    // renv only manages the author's library.
    if (name === 'renv' || name === CARRIED_PACKAGE) return [];
    const origin = sourceOf(record, release, path.dirname(file));
    if (origin === undefined) {
      report(
        'warning',
        `has a source that cannot be fetched (${quote(record.Source ?? '')}), so the repositories are asked for it. To ship your copy, list it in dependencies.r.local_packages.`,
      );
    }
    const foundIn = { file, line: lines.get(name) };
    return [
      { name, ...(exactVersion && { exactVersion }), ...(origin && { source: origin }), foundIn },
    ];
  });
  const addresses = (texts: (string | undefined)[]) =>
    texts.map((one) => one ?? '').filter(isAddress);
  return {
    packages,
    needs: new Map(Object.entries(lock.Packages).map(([name, record]) => [name, needsOf(record)])),
    repositories: addresses((lock.R?.Repositories ?? []).map(({ URL }) => URL)),
    extraIndexes: addresses(Object.values(lock.Packages).map(({ Repository }) => Repository)),
    runtimeConstraint: /^\d+(?:\.\d+)*$/.exec(lock.R?.Version ?? '')?.[0],
  };
}

/** Each version of renv has its own fields for these. */
export const needsOf = ({ Requirements, Depends, Imports, LinkingTo }: LockRecord): string[] =>
  [Requirements, Depends, Imports, LinkingTo]
    .flat()
    .flatMap((items) => items.split(','))
    .map((item) => item.trim().split(/[\s(]/)[0]!);

/** The line on which each key of a JSON text first opens an object. */
export function linesOfRecords(json: string): Map<string, number> {
  const lineAt = lineCounter(json);
  const keys = [...json.matchAll(/"([^"\n]{1,200})"\s?:\s{0,20}\{/g)];
  return new Map(keys.map((key) => [key[1]!, lineAt(key.index)] as const).reverse());
}

function parseLock(source: string, file: string, problems: Problem[]) {
  const refuse = (cause: string, place: { line?: number } = {}) =>
    void problems.push({
      severity: 'error',
      file,
      ...place,
      message: `${cause} Mend it, or write it anew with renv::snapshot().`,
    });
  try {
    const result = lockSchema.safeParse(JSON.parse(withPlainSpaces(source)));
    const part = result.error?.issues[0]?.path.join('.') || 'Packages';
    return (
      result.data ??
      refuse(`This is no renv lock file: ${quote(part)} is missing or of the wrong kind.`)
    );
  } catch (error) {
    if (source.trim() === '') return refuse('The file is empty.');
    if (/^<{7}/m.test(source))
      return refuse('The file has a merge conflict.', lineFinder(source)('<<<<<<<'));
    const position = Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? NaN);
    const place = Number.isNaN(position)
      ? {}
      : { line: source.slice(0, position).split('\n').length };
    return refuse(`Broken JSON: ${messageOf(error).replaceAll(/\s+/g, ' ')}.`, place);
  }
}

/** Null for a package from the repositories; undefined for a source that is out of reach. */
export function sourceOf(
  record: LockRecord,
  release: string | undefined,
  dir: string,
): RPackageSource | null | undefined {
  const { RemoteHost: host, RemoteSubdir: subdir, RemoteUrl: url = '' } = record;
  const ref = record.RemoteSha ?? record.RemoteRef;
  switch (record.Source?.toLowerCase() ?? 'repository') {
    case 'repository':
    case 'cran':
      return null;
    case 'bioconductor':
      return { kind: 'bioconductor', ...(release && { release }) };
    case 'github':
      if (host && !/^(?:https:\/\/)?(?:api\.)?github\.com$/.test(host)) return undefined;
      return gitHubSource(`${record.RemoteUsername ?? ''}/${record.RemoteRepo ?? ''}`, ref, subdir);
    case 'git':
    case 'git2r':
    case 'xgit':
      return gitHubSource(
        /^https:\/\/github\.com\/(.+?)(?:\.git)?$/.exec(url)?.[1] ?? '',
        ref,
        subdir,
      );
    case 'url':
      return isAddress(url) ? { kind: 'url', url } : undefined;
    case 'local':
      return url && fs.existsSync(resolveTyped(dir, url))
        ? { kind: 'local', path: resolveTyped(dir, url) }
        : undefined;
    default:
      return undefined;
  }
}
