import type { RPackage } from '../../config/dependencies.js';
import { quote, type Problem } from '../../config/problem.js';
import type { Reach } from './r-reach.js';
import { parseRReference } from './r-reference.js';
import type { RScript } from './r-script.js';
import { readRSource } from './r-sources.js';

const INSTALLS_FROM_GITHUB = /^(?:install_github|p_(?:install|load)_gh|pkg_install|pak)$/;

/**
 * Warns of each needed package that the project's code installs from GitHub, though no list says
 * so. It is only a warning, since many such packages have since come to CRAN.
 */
export function gitHubWarnings({ reached, unreached }: Reach, packages: RPackage[]): Problem[] {
  const open = new Set(
    packages.flatMap((one) =>
      one.source || one.exactVersion || one.preferredVersion || one.optional ? [] : one.name,
    ),
  );
  const scripts = unreached.map((file) => [file, readRSource(file, [])] as const);
  return [...reached, ...scripts].flatMap(([file, pieces]) =>
    pieces.flatMap(installedIn).flatMap(({ text, line }) => {
      const { name = '', source } = parseRReference(text) ?? {};
      if (source?.kind !== 'github' || !open.delete(name)) return [];
      const message = `This installs ${name} from GitHub, but the app's users will get it from the repositories. If it is not on CRAN, add ${quote(text)} to dependencies.r.packages.`;
      return { severity: 'warning', file, line, message } as const;
    }),
  );
}

/** The strings that are given to an installer, alone or in a vector. */
const installedIn = (code: RScript) =>
  code.tokens.filter(({ kind }, at) => {
    if (kind !== 'string') return false;
    const given = code.callerOf(at) === 'c' ? code.openerOf(at) : at;
    return INSTALLS_FROM_GITHUB.test(code.callerOf(given));
  });
