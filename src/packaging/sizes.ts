import fs from 'node:fs';
import path from 'node:path';
import { bundleLayout } from '../interpreters/download/layout.js';
import { LANGUAGE_NAME, type Language } from '../shared/states.js';
import { formatSize } from '../system/download/failures.js';
import { isFile, namesIn } from '../system/files.js';
import { describeMachine, type Machine } from './build.js';
import { entriesOf } from '../system/file-tree.js';
import type { Payload } from './stage-payload.js';

/** A part of an app, with the largest things in it. */
interface Part {
  bytes: number;
  largest: { name: string; bytes: number }[];
}

/** Where the bytes of one installed app go. */
export interface Sizes extends Machine {
  total: number;
  /** With the shell. */
  electron: number;
  app: Part;
  /** `runtime` has the interpreter, with any pandoc and system libraries. */
  bundles: { language: Language; runtime: number; packages: Part; pruned: number }[];
}

const LISTED = 10;
const PRINTED = 4;

const filesIn = (folder: string) =>
  [...entriesOf(folder)]
    .filter(({ stats }) => stats.isFile())
    .map(({ relative, stats }) => ({ name: relative, bytes: stats.size }));

const sum = (items: { bytes: number }[]) => items.reduce((total, { bytes }) => total + bytes, 0);

const partOf = (items: Part['largest']): Part => ({
  bytes: sum(items),
  largest: items.toSorted((a, b) => b.bytes - a.bytes).slice(0, LISTED),
});

export function sizesOf(appFolder: string, payload: Payload, { platform, arch }: Machine): Sizes {
  const files = filesIn(payload.folder);
  const below = (folder: string) => files.filter(({ name }) => name.startsWith(`${folder}/`));
  const apart = new Set(below('resources'));
  const bundles = (['r', 'python'] as const).flatMap((language) => {
    const source = payload.manifest.runtimes[language];
    if (source?.kind !== 'bundled') return [];
    const own = below(source.dir);
    for (const file of own) apart.add(file);
    const packages = packagesIn(bundleLayout(path.join(payload.folder, source.dir)).library);
    const runtime = sum(own) - packages.bytes;
    return { language, runtime, packages, pruned: source.prunedBytes ?? 0 };
  });
  const app = partOf(
    files
      .filter((file) => !apart.has(file))
      .map(({ name, bytes }) => ({ name: name.replace(/^app\//, ''), bytes })),
  );
  const total = sum(filesIn(appFolder));
  const electron = total - sum(files) + sum(below('resources'));
  return { platform, arch, total, electron, app, bundles };
}

/** An R package is one folder. A Python package lists its folders in its RECORD. */
function packagesIn(library: string): Part {
  const owners = new Map<string, string>();
  for (const name of namesIn(library)) {
    const record = path.join(library, name, 'RECORD');
    if (!name.endsWith('.dist-info') || !isFile(record)) continue;
    const tops = fs.readFileSync(record, 'utf8').match(/^[^/,\r\n]+/gm) ?? [];
    for (const top of tops) owners.set(top, name.split('-')[0]!);
  }
  const sizes = new Map<string, number>();
  for (const { name, bytes } of filesIn(library)) {
    const top = name.split('/')[0]!;
    const owner = owners.get(top) ?? top;
    sizes.set(owner, (sizes.get(owner) ?? 0) + bytes);
  }
  return partOf([...sizes].map(([name, bytes]) => ({ name, bytes })));
}

/** The lines that an export prints. */
export function describeSizes(sizes: Sizes): string[] {
  const row = (bytes: number, what: string) => `${formatSize(bytes).padStart(9)}  ${what}`;
  const partRow = ({ bytes, largest }: Part, what: string) => {
    const named = largest
      .slice(0, PRINTED)
      .map((one) => `${one.name.replaceAll(/\p{Cc}/gu, ' ')} ${formatSize(one.bytes)}`);
    return row(bytes, named.length > 0 ? `${what} (${named.join(', ')})` : what);
  };
  return [
    `Installed on ${describeMachine(sizes)}, the app takes ${formatSize(sizes.total)}:`,
    row(sizes.electron, 'Electron'),
    ...sizes.bundles.flatMap(({ language, runtime, packages }) => [
      row(runtime, LANGUAGE_NAME[language]),
      partRow(packages, `${LANGUAGE_NAME[language]} packages`),
    ]),
    partRow(sizes.app, "The app's files"),
    ...sizes.bundles
      .filter(({ pruned }) => pruned > 0)
      .map(
        ({ language, pruned }) =>
          `Pruning saved ${formatSize(pruned)} of ${LANGUAGE_NAME[language]} files that nothing loads. To keep them, set dependencies.${language}.prune to false.`,
      ),
  ];
}
