import path from 'node:path';
import type { RDependencies, RPackage } from '../../config/dependencies.js';
import type { ConfigFile } from '../../config/read-config.js';
import { isFile } from '../../system/files.js';
import { unique } from '../../system/lists.js';
import { foldersDownTo } from '../forms/files.js';
import { ownFolder } from '../forms/form.js';
import { formOf } from '../forms/index.js';
import type { ResolvedApp } from '../resolve-apps.js';
import { packageNameOf, readDescription } from './description.js';
import type { Findings } from './findings.js';
import { laterWins, mergeRPackages } from './r-merge.js';
import { scanRSources } from './r-sources.js';
import { readRenvLock } from './renv-lock.js';

const CRAN = 'https://cloud.r-project.org';
// R's base and recommended packages.
const PART_OF_R = new Set(
  `base compiler datasets graphics grDevices grid methods parallel splines stats stats4 tcltk tools utils
   boot class cluster codetools foreign KernSmooth lattice MASS Matrix mgcv nlme nnet rpart spatial survival`.split(
    /\s+/,
  ),
);
const CALLS_PANDOC = new Set([
  'rmarkdown',
  'pandoc',
  'bookdown',
  'flexdashboard',
  'officedown',
  'pagedown',
]);

/** `listed` is what the config names; it beats the app's own files. */
export function rDependencies(
  app: ResolvedApp,
  listed: RPackage[],
  source: ConfigFile,
): RDependencies {
  const { root, config, report } = source;
  const detects = config.dependencies.auto_detect && !formOf(app).builtFor;
  const filesNamed = (name: string) =>
    (detects ? foldersDownTo(app, root) : []).map((dir) => path.join(dir, name)).filter(isFile);
  const descriptions = filesNamed('DESCRIPTION').map((file) =>
    readDescription(file, report.problems),
  );
  const locks = filesNamed('renv.lock')
    .slice(-1)
    .map((file) => readRenvLock(file, report.problems));
  const scanned = detects
    ? scanRSources(ownFolder(app), { root, problems: report.problems, exclude: config.app.exclude })
    : [];
  const files: Findings<RPackage>[] = [...descriptions, ...locks];
  // An app that is a package names itself, but is in no repository.
  const ownName = packageNameOf(ownFolder(app));
  const detected = [...scanned, ...files.flatMap(({ packages }) => packages)].filter(
    ({ name }) => !PART_OF_R.has(name) && name !== ownName,
  );
  // A lock file has rmarkdown as soon as any widget is used, so it says nothing of pandoc.
  const used = [...scanned, ...descriptions.flatMap(({ packages }) => packages), ...listed];
  const runtimeConstraint = files.findLast((file) => file.runtimeConstraint)?.runtimeConstraint;
  return {
    language: 'r',
    packages: mergeRPackages(
      [{ name: 'shiny' }, ...detected, ...formOf(app).rPackages(app), ...listed],
      laterWins,
    ).sort((a, b) => a.name.localeCompare(b.name, 'en')),
    repositories: repositoriesOf(config.dependencies.r.repos, files),
    ...(runtimeConstraint && { runtimeConstraint }),
    pandoc: config.dependencies.pandoc ?? used.some(({ name }) => CALLS_PANDOC.has(name)),
  };
}

function repositoriesOf(stated: string[], files: Findings<RPackage>[]): string[] {
  const main = [...stated, ...files.flatMap((file) => file.repositories ?? [])];
  const extra = files.flatMap((file) => file.extraIndexes ?? []);
  // Any list replaces the machine's own, so one that only adds to it needs CRAN in front.
  return unique([...(main.length === 0 && extra.length > 0 ? [CRAN] : main), ...extra]);
}
