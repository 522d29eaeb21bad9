import path from 'node:path';
import { z } from 'zod';
import type { RPackage } from '../../config/dependencies.js';
import type { Problem } from '../../config/problem.js';
import { readTextFile } from '../../config/text-file.js';
import { attempt } from '../../system/failure.js';
import { withPlainSpaces, type Findings } from './findings.js';
import { closureOf } from './r-lock-graph.js';
import { R_NAME, R_VERSION } from './r-reference.js';
import { linesOfRecords, needsOf, recordSchema, sourceOf } from './renv-lock.js';

const LIMIT_MB = 16;
const manifestSchema = z.object({
  packages: z
    .record(z.string(), z.object({ Source: z.string().nullish(), description: recordSchema }))
    .nullish(),
});

/**
 * What Posit Connect's manifest says of the packages that an app wants. It is written at a
 * deployment and is often stale, so it gives their sources, and its versions are only preferred.
 */
export function readConnectManifest(
  file: string,
  wanted: string[],
  problems: Problem[],
): Findings<RPackage> {
  const text = withPlainSpaces(readTextFile(file, [], LIMIT_MB) ?? '');
  // Web apps and browser extensions have a file of this name too.
  if (!text.includes('"appmode"')) return { packages: [] };
  const manifest = attempt(() => manifestSchema.parse(JSON.parse(text)));
  if (!manifest) {
    const message =
      'This cannot be read as a manifest of Posit Connect, so it does not count. Write it anew with rsconnect::writeManifest().';
    problems.push({ severity: 'warning', file, message });
  }
  const records = Object.entries(manifest?.packages ?? {});
  const needs = new Map(records.map(([name, { description }]) => [name, needsOf(description)]));
  const [direct, needed, lines] = [new Set(wanted), closureOf(wanted, needs), linesOfRecords(text)];
  const packages = records.flatMap(([name, { Source, description }]): RPackage[] => {
    const source = sourceOf(
      { ...description, Source: Source ?? undefined },
      undefined,
      path.dirname(file),
    );
    if (!R_NAME.test(name) || !(source ? needed : direct).has(name)) return [];
    const version = R_VERSION.test(description.Version ?? '') && description.Version;
    const foundIn = { file, line: lines.get(name) };
    return [{ name, ...(source ? { source } : version && { preferredVersion: version }), foundIn }];
  });
  return { packages };
}
