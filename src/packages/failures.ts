import { message, type Message, type Value } from '../shared/messages.js';
import { LANGUAGE_NAME, type Language } from '../shared/states.js';
import { failureError, type FailureError } from '../system/failure.js';

/** Why an installation failed. Each kind is worded as the failure `install-<kind>`. */
export type Cause =
  | { kind: 'disk-full' | 'no-compiler' | 'no-network' | 'certificate' | 'refused' }
  | { kind: 'not-found' | 'conflict' | 'no-installer' | 'runtime-version' | 'failed' }
  | { kind: 'system-library'; file: string };

export const APP_PACKAGES = message('label.app-packages');
const HEADERS = { r: 'r-base-dev', python: 'python3-dev' };

// The first match counts: without a network, an installer also says that it found no package.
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
  [
    'conflict',
    /ResolutionImpossible|No solution found|(?:is being loaded|is already loaded|was found), but \S+ \S+ is required/,
  ],
];

/** What an installer's output says went wrong. */
export function diagnose(output: string): Cause {
  // uv breaks long sentences over several lines.
  const text = output.replaceAll(/\s*\n[\s│]*/g, ' ');
  for (const [kind, sign] of SIGNS) {
    const match = sign.exec(text);
    if (!match) continue;
    return kind === 'system-library' ? { kind, file: match.slice(1).find(Boolean)! } : { kind };
  }
  return { kind: 'failed' };
}

/** Names the package and the cause, with what to do on this platform. */
export function installFailed(
  language: Language,
  what: Value,
  cause: Cause,
  log: string,
  platform: NodeJS.Platform = process.platform,
): FailureError {
  const file = 'file' in cause ? cause.file : '';
  const data = { what, file, language: LANGUAGE_NAME[language] };
  const system = platform === 'win32' ? 'windows' : platform === 'darwin' ? 'mac' : 'linux';
  const compiler = {
    windows: message(language === 'r' ? 'advice.install-rtools' : 'advice.install-microsoft-tools'),
    mac: message('advice.install-apple-tools'),
    linux: message('advice.install-build-tools', { headers: HEADERS[language] }),
  };
  const remedies: Record<Cause['kind'], Message> = {
    'disk-full': message('advice.free-space'),
    'no-compiler': compiler[system],
    'system-library': message(`advice.install-library-${system}`, { file }),
    certificate: message('advice.install-certificate'),
    refused: message('advice.install-refused'),
    'no-network': message('advice.check-connection'),
    'runtime-version': message('advice.install-current-runtime', data),
    'not-found': message('advice.install-report'),
    conflict: message('advice.install-report'),
    'no-installer': message('advice.install-pip'),
    failed: message('advice.retry-or-report'),
  };
  const advice = remedies[cause.kind];
  return failureError(`install-${cause.kind}`, { ...data, advice, log: withoutPasswords(log) });
}

export const withoutPasswords = (text: string): string =>
  text.replaceAll(/(:\/\/)[^\s/@]+@/g, '$1****@');
