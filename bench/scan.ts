import { makeTempFolder, removeFolder, writeFiles, type Files } from '../e2e/support/files.js';
import { loadProject } from '../src/runtimes/load-project.js';

export interface ScanMeasurement {
  /** The median time to load an app of 1,000 R files. */
  smallMs: number;
  /** Likewise for 10,000. */
  largeMs: number;
  /** 10 is linear. */
  ratio: number;
}

const ROUNDS = 5;
const PACKAGES = 200;

/** How the scan for packages grows with the number of files. */
export async function measureScan(): Promise<ScanMeasurement> {
  const [small, large] = [makeApp(1000), makeApp(10_000)];
  try {
    const rounds: [number, number][] = [];
    // The first round only warms the compiler and the file cache.
    for (let round = 0; round <= ROUNDS; round++)
      rounds.push([await timeScan(small), await timeScan(large)]);
    const median = (side: 0 | 1) =>
      rounds
        .slice(1)
        .map((times) => times[side])
        .sort((a, b) => a - b)[ROUNDS >> 1]!;
    return { smallMs: median(0), largeMs: median(1), ratio: median(1) / median(0) };
  } finally {
    for (const folder of [small, large]) removeFolder(folder);
  }
}

async function timeScan(dir: string): Promise<number> {
  const start = performance.now();
  const { apps } = await loadProject(dir, { purpose: 'check' });
  const elapsed = performance.now() - start;
  const found = apps[0]?.dependencies.packages.length;
  if (found !== PACKAGES + 1)
    throw new Error(`The scan found ${found} packages, not ${PACKAGES + 1}.`);
  return elapsed;
}

function makeApp(count: number): string {
  const files: Files = { 'app.R': 'library(shiny)\n' };
  const body =
    'summarise <- function(data) {\n  # library(unused)\n  paste("rows:", nrow(data))\n}\n'.repeat(
      10,
    );
  for (let index = 1; index < count; index++) {
    files[`R/part-${Math.floor(index / 100)}/file-${index}.R`] =
      `library(package${index % PACKAGES})\n${body}`;
  }
  return writeFiles(makeTempFolder(), files);
}
