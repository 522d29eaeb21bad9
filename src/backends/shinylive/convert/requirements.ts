import fs from 'node:fs';
import path from 'node:path';
import type { PythonPackage } from '../../../config/dependencies.js';
import { normalName } from '../../../project/needs/python-requirement.js';
import { isRecord } from '../../../system/store.js';
import { ASSETS_FOLDER } from '../site.js';

export interface Requirements {
  /** For requirements.txt, which Shinylive installs line by line as the app starts. */
  lines: string[];
  warnings: string[];
}

/**
 * Pyodide has one build of each package that it brings, so a pin of another version would stop the
 * app. `included` gives those versions by name.
 */
export function fitRequirements(
  packages: PythonPackage[],
  included: Map<string, string>,
): Requirements {
  const warnings: string[] = [];
  const online: string[] = [];
  const lines = packages.map(({ name, requirement }) => {
    const version = included.get(normalName(name));
    const [wanted = '', ...marker] = requirement.split(';');
    if (version === undefined || wanted.includes('@')) {
      online.push(name);
      return requirement;
    }
    const [, pin] = /===?\s*([\w.!+-]+)\s*\)?\s*$/.exec(wanted) ?? [];
    if (pin && pin !== version) {
      warnings.push(`Shinylive has ${name} ${version}, which the app gets in place of ${pin}.`);
    }
    return [name + (/\[.*\]/.exec(wanted)?.[0] ?? ''), ...marker].join(';');
  });
  if (online.length > 0) {
    warnings.push(
      `Shinylive does not include ${online.join(', ')}. The app will download what is missing at ` +
        'each start, which needs the internet and works for pure Python packages only. ' +
        'With --strategy bundled it starts offline.',
    );
  }
  return { lines, warnings };
}

/** The version of each package that the site's Pyodide knows. */
export function includedPackages(site: string): Map<string, string> {
  const file = path.join(site, ASSETS_FOLDER, 'pyodide', 'pyodide-lock.json');
  const lock: unknown = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined;
  const packages = isRecord(lock) && isRecord(lock.packages) ? Object.values(lock.packages) : [];
  return new Map(
    packages
      .filter(isRecord)
      .map(({ name, version }) => [normalName(String(name)), String(version)]),
  );
}
