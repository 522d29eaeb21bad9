import { message } from '../../shared/messages.js';
import { LANGUAGE_NAME, type Language } from '../../shared/states.js';
import { failureError } from '../../system/failure.js';
import { unique } from '../../system/lists.js';
import type { FoundInterpreters } from './find.js';

const DOWNLOAD_PAGES: Record<Language, Partial<Record<NodeJS.Platform, string>>> = {
  r: {
    win32: 'https://cloud.r-project.org/bin/windows/base/',
    darwin: 'https://cloud.r-project.org/bin/macosx/',
  },
  python: {
    win32: 'https://www.python.org/downloads/windows/',
    darwin: 'https://www.python.org/downloads/macos/',
  },
};
const LINUX_COMMANDS = {
  r: { apt: 'sudo apt install r-base', dnf: 'sudo dnf install R' },
  python: { apt: 'sudo apt install python3', dnf: 'sudo dnf install python3' },
};

/** How to get the language on this platform, as the start of a sentence for the command line. */
export function installAdvice(language: Language, platform: NodeJS.Platform): string {
  const [url, { apt, dnf }] = [DOWNLOAD_PAGES[language][platform], LINUX_COMMANDS[language]];
  const how = url ? `from ${url}` : `with your package manager ("${apt}" or "${dnf}")`;
  return `Install ${LANGUAGE_NAME[language]} ${how}`;
}

/** Says why none of the interpreters found will do. `wanted` is the range of versions asked for. */
export function noInterpreter(
  needed: Language,
  wanted: string,
  { usable, tooOld, broken }: FoundInterpreters,
  platform = process.platform,
) {
  const [language, url] = [LANGUAGE_NAME[needed], DOWNLOAD_PAGES[needed][platform]];
  const advice = url
    ? message('advice.install-runtime', { language, url })
    : message('advice.install-runtime-linux', { language, ...LINUX_COMMANDS[needed] });
  if (broken.length > 0 && usable.length === 0) {
    const log = broken.map(({ executable, problem }) => `${executable}\n${problem}`).join('\n\n');
    const reinstall = message('advice.runtime-broken', { advice });
    return failureError('runtime-broken', { language, advice: reinstall, log });
  }
  const unfit = [...usable, ...tooOld];
  if (unfit.length === 0) return failureError('runtime-missing', { language, advice });
  const found = unique(unfit.map(({ version }) => version)).join(', ');
  const log = unfit.map((one) => `${language} ${one.version}: ${one.executable}`).join('\n');
  return failureError('runtime-version', { language, wanted, found, advice, log });
}
