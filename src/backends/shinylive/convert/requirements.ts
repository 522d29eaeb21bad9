import type { PythonPackage } from '../../../config/dependencies.js';
import { normalName, parseRequirement } from '../../../project/needs/python-requirement.js';

export interface Requirements {
  /** For requirements.txt, which Shinylive installs line by line as the app starts. */
  lines: string[];
  /** What Pyodide does not bring. */
  lacking: PythonPackage[];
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
  const fitted: Requirements = { lines: [], lacking: [], warnings: [] };
  for (const one of packages) {
    const { name, requirement } = one;
    const version = included.get(normalName(name));
    const [wanted = '', ...marker] = requirement.split(';');
    if (version === undefined || wanted.includes('@')) {
      fitted.lacking.push(one);
      continue;
    }
    const [, pin] = /===?\s*([\w.!+-]+)\s*\)?\s*$/.exec(wanted) ?? [];
    if (pin && pin !== version) {
      const warning = `Shinylive has ${name} ${version}, which the app gets in place of ${pin}.`;
      fitted.warnings.push(warning);
    }
    fitted.lines.push([name + (/\[.*\]/.exec(wanted)?.[0] ?? ''), ...marker].join(';'));
  }
  return fitted;
}

/**
 * Every name that `stated` leads to, through each package's own requirements and the extras that
 * are asked of it. Other markers count as true, which at worst brings a small package too many.
 */
export function neededNames(stated: string[], requiresOf: Map<string, string[]>): string[] {
  const names = new Set<string>();
  // A set also visits what is added while it is walked, and each requirement only once.
  const requirements = new Set(stated);
  for (const text of requirements) {
    const parsed = parseRequirement(text);
    if (!parsed) continue;
    const name = normalName(parsed.name);
    names.add(name);
    for (const next of requiresOf.get(name) ?? []) {
      const extras = [...next.matchAll(/\bextra *== *["']([^"']+)/g)].map(([, one]) => one!);
      const isAsked = (extra: string) => parsed.extras.map(normalName).includes(normalName(extra));
      if (extras.length === 0 || extras.some(isAsked)) requirements.add(next);
    }
  }
  return [...names];
}
