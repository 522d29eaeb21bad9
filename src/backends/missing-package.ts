import { PACKAGES_OF_MODULE } from '../project/needs/python-imports/known-packages.js';
import { failure, type Failure } from '../shared/failure.js';
import { message } from '../shared/messages.js';
import type { Language } from '../shared/states.js';

/** How a start that failed for want of a package ends. The first group is the package's name. */
const SIGNS: [Language, RegExp][] = [
  ['r', /^Missing R package: ([\w.]+)/m],
  // R wraps these two in plain errors.
  ['r', /^Error.*load failed.*\n.*there is no package called \W([\w.]+)/m],
  ['r', /^Error.*package \W([\w.]+)\W required by \S+ could not be found/m],
  // require() only warns, and the app then fails at its first use of the package.
  ['r', /there is no package called \W([\w.]+)[^]*\bcould not find function/],
  ['python', /^ModuleNotFoundError: No module named '(\w+)'\s+Python ended/m],
];

/** The failure that names the package, if the output of a failed start shows one to be missing. */
export function missingPackage(log: string): Failure | undefined {
  for (const [language, sign] of SIGNS) {
    const found = sign.exec(log)?.[1];
    if (!found) continue;
    // Python names the module, and sklearn is of no use to someone who has to install scikit-learn.
    const name = (language === 'python' && PACKAGES_OF_MODULE.get(found)?.[0]) || found;
    const advice = message('advice.list-package', {
      name,
      list: `dependencies.${language}.packages`,
    });
    return failure('package-missing', { name, advice, log });
  }
  return undefined;
}
