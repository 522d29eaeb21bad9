import { installAdvice } from '../../interpreters/find/failures.js';
import { findInterpreters, MINIMUM_VERSION } from '../../interpreters/find/find.js';
import type { FoundInterpreters } from '../../interpreters/find/find.js';
import { userPath } from '../../interpreters/find/login-path.js';
import type { Interpreter } from '../../interpreters/find/probe.js';
import { RLibraries } from '../../packages/r/library.js';
import { LANGUAGE_NAME } from '../../shared/states.js';
import type { Language } from '../../shared/states.js';
import { findProgram, splitPaths } from '../../system/search-path.js';
import type { TaskContext } from '../../system/task-context.js';
import { lacking, present, type Finding } from './finding.js';

/** The interpreters of a language, and its Shinylive converter. */
export async function examineLanguage(
  language: Language,
  context: TaskContext,
): Promise<Finding[]> {
  const packages = [{ name: 'shiny', requirement: 'shiny' }];
  const options = language === 'python' ? { packages, refresh: true } : {};
  const found = await findInterpreters(language, context, options);
  const name = `Shinylive for ${LANGUAGE_NAME[language]}`;
  const converter =
    language === 'r'
      ? rConverter(found.usable)
      : findProgram('shinylive', splitPaths(await userPath(context)));
  const byHand =
    language === 'r' ? 'install.packages("shinylive") in R' : '"pip install shinylive"';
  const remedy = `Given ${LANGUAGE_NAME[language]} and a connection, an export installs a private copy. For your own, run ${byHand}.`;
  return [
    describeInterpreters(language, found),
    converter
      ? present(name, converter)
      : lacking(name, 'Not found; the shinylive strategy converts apps with it.', remedy),
  ];
}

function describeInterpreters(
  language: Language,
  { usable, tooOld, broken }: FoundInterpreters,
): Finding {
  const name = LANGUAGE_NAME[language];
  const oldest = MINIMUM_VERSION[language];
  const lines = [
    ...usable.map(
      (one) =>
        `${one.version} at ${one.executable}, ${hasShiny(one) ? 'with Shiny' : 'without Shiny, which the first run offers to install'}`,
    ),
    ...tooOld.map((one) => `${one.version} at ${one.executable} is older than ${oldest}`),
    ...broken.map((one) => `${one.executable} does not start: ${one.problem.split('\n')[0]}`),
  ];
  if (usable.length > 0) return present(name, lines.join('\n'));
  const remedy = `${installAdvice(language, process.platform)}, or use the auto-download, bundled or container strategy.`;
  return lacking(name, lines.join('\n') || 'Not found.', remedy);
}

const hasShiny = ({ language, libraries, facts }: Interpreter) =>
  language === 'r' ? new RLibraries(libraries).find('shiny') !== undefined : !facts.unmet?.length;

function rConverter(interpreters: Interpreter[]): string | undefined {
  const libraries = new RLibraries(interpreters.flatMap((one) => one.libraries));
  const found = libraries.find('shinylive');
  return found && `${found.version} at ${found.folder}`;
}
