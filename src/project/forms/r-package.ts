import path from 'node:path';
import { isFile, namesIn } from '../../system/files.js';
import { packageNameOf } from '../needs/description.js';
import { installablePackage } from './enclosing-package.js';
import { peek, rFilesIn } from './files.js';
import { ownFolder, type AppForm, type Guess, type Search, type Start } from './form.js';
import {
  callsAny,
  MAKES_APP,
  MENTIONS_APP,
  outlineOf,
  RUNS_APP,
  type RFunction,
} from './r-outline.js';

interface PackageEntry {
  kind: 'package';
  package: string;
  function: string;
}

const CALL = /^([A-Za-z][A-Za-z\d.]*):::?([A-Za-z.][\w.]*)(?:\(\))?$/;
const USUAL_LAUNCHER = /^(?:run|launch|start)[._]?(?:shiny[._]?)?(?:app)?$/i;
const MAY_LAUNCH = /^(?:run|launch|start)/im;
const SHOWS_A_PART = /demo|example|test|preview|^mod_/i;

/** An app behind `pkg::function`. */
export const rPackage: AppForm<PackageEntry> = {
  kind: 'package',
  find(search) {
    if (search.stated !== null) {
      const [, name, call] = CALL.exec(search.stated) ?? [];
      return name && call ? [startAt(name, call)] : [];
    }
    // An app.R beside the package is how its author starts it.
    if (search.names.some((name) => /^(?:app\.(?:r|py)|server\.r)$/i.test(name))) return [];
    const all = launchersIn(search).filter(({ entry }) => !SHOWS_A_PART.test(entry.function));
    const usual = all.filter(({ entry }) => USUAL_LAUNCHER.test(entry.function));
    const best = usual.length > 0 ? usual : all;
    return best.length === 1 ? best.map(({ language, entry }) => ({ language, entry })) : [];
  },
  guess: launchersIn,
  rPackages(app) {
    const [name, dir] = [app.entry.package, ownFolder(app)];
    return [
      name === packageNameOf(dir) ? { name, source: { kind: 'local', path: dir } } : { name },
    ];
  },
  startFiles(app) {
    const dir = ownFolder(app);
    if (app.entry.package !== packageNameOf(dir)) return [];
    return [...rFilesIn(dir, 'R'), ...appFilesBelow(dir, 'inst', 3)];
  },
  requiredFiles: () => ['.'],
  shinyliveFiles: () => 'it is written as an R package, which Shinylive cannot build',
  launch: ({ entry }) => ({ kind: 'package', name: `${entry.package}::${entry.function}` }),
};

const startAt = (name: string, call: string): Start<PackageEntry> => ({
  language: 'r',
  entry: { kind: 'package', package: name, function: call },
});

/** The functions that make or run an app, and need no argument. Exported ones hide the rest. */
function launchersIn({ dir, names }: Search): Guess<PackageEntry>[] {
  const name = names.includes('DESCRIPTION') && installablePackage(dir);
  if (!name) return [];
  const functions = rFilesIn(dir, 'R')
    .map((file) => peek(path.join(dir, file)))
    .filter((code) => MENTIONS_APP.test(code) || MAY_LAUNCH.test(code))
    .flatMap((code) => outlineOf(code).functions);
  const makers = new Set(
    functions.filter((one) => callsAny(one, [...MAKES_APP, ...RUNS_APP])).map((one) => one.name),
  );
  const callsMaker = (one: RFunction) =>
    USUAL_LAUNCHER.test(one.name) && [...one.calls].some((call) => makers.has(call));
  const launchers = functions
    .filter((one) => !one.needsArguments && (makers.has(one.name) || callsMaker(one)))
    .map((one) => one.name);
  const listed = new Set(peek(path.join(dir, 'NAMESPACE')).split(/[^\w.]+/));
  const exported = launchers.filter((call) => listed.has(call));
  return [...new Set(exported.length > 0 ? exported : launchers)]
    .map((call) => ({ ...startAt(name, call), stated: `${name}::${call}` }))
    .filter(({ stated }) => CALL.test(stated));
}

/** A launcher may run any app that is installed with it. */
function appFilesBelow(dir: string, folder: string, depth: number): string[] {
  const paths = namesIn(path.join(dir, folder)).map((name) => `${folder}/${name}`);
  const own = paths.filter((name) => /\/(?:app|ui|server|global)\.r$/i.test(name));
  if (own.length > 0) {
    const support = rFilesIn(path.join(dir, folder), 'R').map((name) => `${folder}/${name}`);
    return [...own, ...support].filter((name) => isFile(path.join(dir, name)));
  }
  return depth === 0 ? [] : paths.flatMap((below) => appFilesBelow(dir, below, depth - 1));
}
