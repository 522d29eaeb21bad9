import type { Failure } from '../../shared/failure.js';
import { LANGUAGE_NAME } from '../../shared/states.js';
import type { Language, RuntimeOption } from '../../shared/states.js';
import type { BrokenInterpreter } from './probe.js';

/** How to get the language on this platform, as the start of a sentence. */
export function installAdvice(language: Language, platform: NodeJS.Platform): string {
  if (language === 'r') {
    if (platform === 'win32') return 'Install R from https://cloud.r-project.org/bin/windows/base/';
    if (platform === 'darwin') return 'Install R from https://cloud.r-project.org/bin/macosx/';
    return 'Install R with your package manager ("sudo apt install r-base" or "sudo dnf install R")';
  }
  if (platform === 'win32') return 'Install Python from https://www.python.org/downloads/windows/';
  if (platform === 'darwin') return 'Install Python from https://www.python.org/downloads/macos/';
  return 'Install Python with your package manager ("sudo apt install python3" or "sudo dnf install python3")';
}

export const runtimeMissing = (language: Language, platform: NodeJS.Platform): Failure => ({
  kind: 'runtime-missing',
  title: `This app needs ${LANGUAGE_NAME[language]}, which was not found on this computer.`,
  advice: `${installAdvice(language, platform)} and try again.`,
});

export const runtimeBroken = (
  language: Language,
  platform: NodeJS.Platform,
  broken: BrokenInterpreter[],
): Failure => ({
  kind: 'runtime-broken',
  title: `${LANGUAGE_NAME[language]} is on this computer, but it does not start.`,
  advice: `A fresh copy usually cures this. ${installAdvice(language, platform)} and try again.`,
  log: broken.map(({ executable, problem }) => `${executable}\n${problem}`).join('\n\n'),
});

export function runtimeUnfit(
  language: Language,
  platform: NodeJS.Platform,
  constraint: string,
  found: RuntimeOption[],
): Failure {
  const name = LANGUAGE_NAME[language];
  const versions = [...new Set(found.map(({ version }) => version))].join(', ');
  return {
    kind: 'runtime-version',
    title: `This app needs another version of ${name} (${constraint}) than this computer has (${versions}).`,
    advice: `${installAdvice(language, platform)} and try again.`,
    log: found.map(({ executable, version }) => `${name} ${version}: ${executable}`).join('\n'),
  };
}
