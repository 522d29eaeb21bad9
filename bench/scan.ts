import { makeTempFolder, removeFolder, writeFiles, type Files } from '../e2e/support/files.js';
import { loadProject } from '../src/project/load-project.js';
import { compare, measurePairs, type Comparison } from './pairs.js';

const ROUNDS = 5;
const PACKAGES = 200;

/** How the scan for packages grows with the number of files. A ratio of 10 is linear. */
export async function measureScan(): Promise<Record<string, Comparison>> {
  const [small, large] = [makeApp(1000), makeApp(10_000)];
  try {
    // This only warms the compiler.
    await timeScan(small);
    const pairs = await measurePairs(
      ROUNDS,
      () => timeScan(large),
      () => timeScan(small),
    );
    return { 'Package scan, 10,000 against 1,000 files (ms)': compare(pairs) };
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
