import type { Language } from '../shared/states.js';
import { LANGUAGE_NAME } from '../shared/states.js';
import { FailureError } from '../system/failure.js';

export type Cause =
  | { kind: 'disk-full' | 'no-compiler' | 'no-network' | 'certificate' | 'refused' }
  | { kind: 'not-found' | 'conflict' | 'no-installer' | 'runtime-version' | 'unknown' }
  | { kind: 'system-library'; file: string };

const TELL_AUTHOR = "send the details to the app's author.";

// In order: a lack of network also reads as a package that was not found.
const SIGNS: [Cause['kind'], RegExp][] = [
  ['disk-full', /No space left on device|Disk quota exceeded|not enough space on the disk/i],
  [
    'no-compiler',
    /\b(make|g?cc|[gc]\+\+|clang(\+\+)?|gfortran)['"]?: ((command )?not found|No such file)|command '[^']*(cc|\+\+|clang)' failed: No such file|'make' not found|Visual C\+\+ [\d.]+ or greater is required|invalid active developer path|no acceptable C compiler|can't find Rust compiler/i,
  ],
  [
    'system-library',
    /fatal error: '?([\w./+-]+\.h(?:pp)?)'?:? (?:No such file|file not found)|cannot find -l([\w.+-]+)|(lib[\w.+-]+): cannot open shared object file|Library not loaded: (\S+)|Configuration failed because (\S+) was not found|No package '([\w.+-]+)' found|([\w-]+[_-]config)(?: executable)? not found/,
  ],
  [
    'certificate',
    /CERTIFICATE_VERIFY_FAILED|invalid peer certificate|ERR_CERT_|self.signed cert|unable to verify the first cert/i,
  ],
  ['refused', /\b40[137] (Client Error|Unauthorized|Forbidden|Proxy)|HTTP error 40[137]/i],
  [
    'no-network',
    /Failed to establish a new connection|error sending request|dns error|Connection (refused|reset)|timed out|Could not resolve host|ProxyError|Network is unreachable/i,
  ],
  [
    'runtime-version',
    /requires a different Python|requires Python ?[<>=]|depends on Python ?[<>=]|requires R\s+>=/i,
  ],
  [
    'not-found',
    /No matching distribution|not found in the (package registry|provided package)|there (is|are) no versions? of/i,
  ],
  ['conflict', /ResolutionImpossible|No solution found/],
];

/** What an installer's output says went wrong. */
export function diagnose(output: string): Cause {
  // uv wraps its sentences.
  const text = output.replaceAll(/\s*\n[\s│]*/g, ' ');
  for (const [kind, sign] of SIGNS) {
    const match = sign.exec(text);
    if (!match) continue;
    return kind === 'system-library' ? { kind, file: match.slice(1).find(Boolean)! } : { kind };
  }
  return { kind: 'unknown' };
}

/** Names the package and the cause, with what to do on this platform. */
export function installFailed(
  language: Language,
  name: string,
  cause: Cause,
  log: string,
  platform: NodeJS.Platform = process.platform,
): FailureError {
  const [reason, advice] = explain(cause, language, platform);
  return new FailureError({
    kind: cause.kind === 'disk-full' ? 'disk-full' : 'install-failed',
    title: `${name} could not be installed${reason && `: ${reason}`}.`,
    advice,
    log: withoutPasswords(log),
  });
}

export const installDeclined = (names: string[]) =>
  new FailureError({
    kind: 'install-declined',
    title: 'The app cannot start without its packages.',
    advice: 'Try again, and agree to the installation. Nothing else on this computer is changed.',
    log: `Not installed: ${names.join(', ')}`,
  });

export const withoutPasswords = (text: string): string =>
  text.replaceAll(/(:\/\/)[^\s/@]+@/g, '$1****@');

function explain(cause: Cause, language: Language, platform: NodeJS.Platform): [string, string] {
  const runtime = LANGUAGE_NAME[language];
  switch (cause.kind) {
    case 'disk-full':
      return ['the disk is full', 'Free some space, then try again.'];
    case 'no-compiler':
      return [
        'it has to be compiled, and this computer has no compiler',
        `Install ${compilerFor(language, platform)}, then try again.`,
      ];
    case 'system-library':
      return [
        `it needs a system library that this computer lacks (${cause.file})`,
        `Install the software that provides ${cause.file}${packageManager(platform)}, then try again.`,
      ];
    case 'certificate':
      return [
        "the package server's certificate is not trusted",
        "Check this computer's date, or ask whoever runs your network. Then try again.",
      ];
    case 'refused':
      return ['the package server refused access', `If you have no sign-in for it, ${TELL_AUTHOR}`];
    case 'no-network':
      return [
        'the package server could not be reached',
        'Check your internet connection and proxy settings, then try again.',
      ];
    case 'runtime-version':
      return [
        `it needs another version of ${runtime}`,
        `Install a current ${runtime}, or ${TELL_AUTHOR}`,
      ];
    case 'not-found':
      return ['the package server does not have it in a fitting version', `Please ${TELL_AUTHOR}`];
    case 'conflict':
      return ['the versions that the app asks for do not fit together', `Please ${TELL_AUTHOR}`];
    case 'no-installer':
      return [
        'this Python has no installer, and none could be downloaded',
        'Check your internet connection, or install pip ("sudo apt install python3-venv"). Then try again.',
      ];
    case 'unknown':
      return ['', `Try again. If it keeps happening, ${TELL_AUTHOR}`];
  }
}

function compilerFor(language: Language, platform: NodeJS.Platform): string {
  if (platform === 'darwin') return 'Apple\'s developer tools ("xcode-select --install")';
  if (platform === 'win32') {
    return language === 'r'
      ? 'Rtools from https://cloud.r-project.org/bin/windows/Rtools/'
      : 'the Microsoft C++ Build Tools';
  }
  const headers = language === 'r' ? 'r-base-dev' : 'python3-dev';
  return `the build tools (on Debian and Ubuntu: "sudo apt install build-essential ${headers}")`;
}

function packageManager(platform: NodeJS.Platform): string {
  if (platform === 'win32') return '';
  return platform === 'darwin' ? ' with Homebrew' : ' with your package manager';
}
