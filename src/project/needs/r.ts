import path from 'node:path';
import type { RDependencies, RPackage } from '../../config/dependencies.js';
import type { ConfigFile } from '../../config/read-config.js';
import { isFile } from '../../system/files.js';
import { unique } from '../../system/lists.js';
import { foldersDownTo } from '../forms/files.js';
import { formOf } from '../forms/index.js';
import type { ResolvedApp } from '../resolve-apps.js';
import { CARRIED_PACKAGE } from './carried.js';
import { packageNameOf, readDescription } from './description.js';
import type { Findings } from './findings.js';
import { packagesInCode } from './r-code.js';
import { readConnectManifest } from './r-connect.js';
import { gitHubWarnings } from './r-installs.js';
import { withoutAuthorsTools } from './r-lock-graph.js';
import { laterWins, mergeRPackages } from './r-merge.js';
import { reachOf } from './r-reach.js';
import { readRenvLock } from './renv-lock.js';

const CRAN = 'https://cloud.r-project.org';
const BASE = new Set(
  'base compiler datasets graphics grDevices grid methods parallel splines stats stats4 tcltk tools utils'.split(
    ' ',
  ),
);
// These mostly come with R, and each of their versions suits only some versions of R.
const RECOMMENDED = new Set(
  'boot class cluster codetools foreign KernSmooth lattice MASS Matrix mgcv nlme nnet rpart spatial survival'.split(
    ' ',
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
  const { problems } = report;
  const reach = detects ? reachOf(app, { root, exclude: config.app.exclude }, problems) : undefined;
  const scanned = [...(reach?.reached ?? [])].flatMap(([file, pieces]) =>
    pieces.flatMap(packagesInCode).map(({ line, ...one }) => ({ ...one, foundIn: { file, line } })),
  );
  const ofForm = [{ name: 'shiny' }, ...formOf(app).rPackages(app)];
  const declared = descriptions.flatMap((one) => one.packages);
  const wanted = [...ofForm, ...scanned, ...declared, ...listed].map(({ name }) => name);
  const [lockFile, connectFile] = ['renv.lock', 'manifest.json'].map((name) =>
    filesNamed(name).at(-1),
  );
  const lock = lockFile
    ? withoutAuthorsTools(readRenvLock(lockFile, problems), wanted, reach?.unreached ?? [])
    : connectFile && readConnectManifest(connectFile, wanted, problems);
  const files: Findings<RPackage>[] = [...descriptions, ...(lock ? [lock] : [])];
  // An app that is a package names itself, but is in no repository.
  const ownNames = (detects ? foldersDownTo(app, root) : []).map(packageNameOf);
  const detected = [...scanned, ...files.flatMap((one) => one.packages)]
    .filter(({ name }) => !BASE.has(name) && !ownNames.includes(name))
    .map(({ exactVersion, ...one }: RPackage) => {
      const key = RECOMMENDED.has(one.name) ? 'preferredVersion' : 'exactVersion';
      return { ...one, ...(exactVersion && { [key]: exactVersion }) };
    });
  // A lock file has rmarkdown as soon as any widget is used, so it says nothing of pandoc.
  const used = [...ofForm, ...scanned, ...declared, ...listed];
  const runtimeConstraint = files.findLast((file) => file.runtimeConstraint)?.runtimeConstraint;
  const packages = mergeRPackages([...detected, ...ofForm, ...listed], laterWins)
    .filter(({ name }) => name !== CARRIED_PACKAGE)
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
  // To name a package in the config is to choose where it comes from.
  const unstated = packages.filter(({ name }) => !listed.some((one) => one.name === name));
  if (reach) problems.push(...gitHubWarnings(reach, unstated));
  return {
    language: 'r',
    packages,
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
