import type { RPackage } from '../../config/dependencies.js';
import type { AppSpec } from '../../config/manifest.js';
import { quote } from '../../config/problem.js';
import type { ConfigFile } from '../../config/read-config.js';
import type { Language } from '../../shared/states.js';
import { typeOf, type ResolvedApp } from '../resolve-apps.js';
import { readRequirement } from './python-line.js';
import type { Requirement } from './python-requirement.js';
import { pythonDependencies } from './python.js';
import { localRPackages } from './r-local.js';
import { parseRReference, REFERENCE_FORMS } from './r-reference.js';
import { rDependencies } from './r.js';

/** Adds to each app what it needs, from its files and the config. Faults go to the config's report. */
export async function detectDependencies(
  apps: ResolvedApp[],
  source: ConfigFile,
): Promise<AppSpec[]> {
  const { dependencies } = source.config;
  const extrasFor = languageOfExtras(apps, source);
  const entriesFor = (language: Language) => [
    ...dependencies[language].packages.map((typed, index) => ({
      typed,
      key: `dependencies.${language}.packages.${index}`,
    })),
    ...(language === extrasFor ? dependencies.extra_packages : []).map((typed, index) => ({
      typed,
      key: `dependencies.extra_packages.${index}`,
    })),
  ];
  const r = [
    ...entriesFor('r').flatMap((entry) => readR(entry, source)),
    ...(await localRPackages(source)),
  ];
  const python = entriesFor('python').flatMap((entry) => readPython(entry, source));
  return apps.map((app) => ({
    ...app,
    dependencies:
      app.language === 'r'
        ? rDependencies(app, r, source)
        : pythonDependencies(app, python, source),
  }));
}

interface Entry {
  typed: string;
  key: string;
}

function readR({ typed, key }: Entry, { report }: ConfigFile): RPackage[] {
  const found = parseRReference(typed);
  if (found) return [{ ...found, foundIn: report.placeOf(key) }];
  const rename = typed.includes('/')
    ? ' Where the package has another name than its repository, put name= in front.'
    : '';
  report.error(
    key,
    `has ${quote(typed)}, which is not an R package. Write one of ${REFERENCE_FORMS}.${rename}`,
  );
  return [];
}

function readPython({ typed, key }: Entry, { root, report }: ConfigFile): Requirement[] {
  const found = readRequirement(typed, root, (severity, message) =>
    report.add(severity, key, `has a fault: ${message}`),
  );
  return found ? [{ ...found, foundIn: report.placeOf(key) }] : [];
}

/** `extra_packages` names no language, and one name may mean different things in the two. */
function languageOfExtras(
  apps: ResolvedApp[],
  { config, report }: ConfigFile,
): Language | undefined {
  const languages = apps.map(({ language }) => language);
  const chosen =
    languages.find((language) => typeOf(language) === config.build.type) ?? languages[0];
  if (config.dependencies.extra_packages.length > 0 && new Set(languages).size > 1) {
    report.warn(
      'dependencies.extra_packages',
      `counts for the ${chosen === 'r' ? 'R' : 'Python'} apps only. In a mixed suite, use dependencies.r.packages and dependencies.python.packages.`,
    );
  }
  return chosen;
}
