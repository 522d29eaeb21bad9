import type { AppSpec } from '../../../config/manifest.js';
import { failure } from '../../../shared/failure.js';
import { message } from '../../../shared/messages.js';
import { FailureError } from '../../../system/failure.js';

const NETWORK =
  /urlopen error|URLError|HTTP Error \d|Could not resolve|Couldn't resolve|Failed to (?:perform HTTP request|connect)|Timeout was reached|cannot open URL|unable to access index|HTTP [45]\d\d|ContentTooShort|RemoteDisconnected/i;
const NO_WASM_BUILD = /Can't find .*(?:WebAssembly|Wasm|GitHub release)/;

/**
 * Only an author converts an app, so `cause` and `remedy` are not translated. `cause` ends a
 * sentence. `remedy` is how to make Shinylive work after all, if there is a way.
 */
export function cannotConvert(app: AppSpec, cause: string, remedy?: string, log?: string) {
  const advice = remedy
    ? message('advice.remedy-or-other-strategy', { remedy })
    : 'advice.other-strategy';
  return new FailureError(failure('conversion-failed', { app: app.name, cause, advice, log }));
}

/** Reads the cause from what Posit's tool printed. */
export function converterFailed(app: AppSpec, output: string): FailureError {
  if (NETWORK.test(output)) {
    const cause = "Shinylive's web assets or packages could not be downloaded.";
    const hosts = app.language === 'r' ? 'github.com and repo.r-wasm.org' : 'github.com';
    const remedy = `Check that this computer reaches ${hosts}, and try again.`;
    return cannotConvert(app, cause, remedy, output);
  }
  if (NO_WASM_BUILD.test(output)) {
    const cause = 'one of its packages has no WebAssembly build.';
    return cannotConvert(app, cause, 'Do without the package that the details name.', output);
  }
  const lastLine = output
    .split(/[\r\n]+/)
    .findLast((line) => line.trim() && line !== 'Execution halted');
  const cause = `the converter said "${lastLine?.trim().slice(0, 300) ?? 'nothing'}".`;
  return cannotConvert(app, cause, 'Mend what it names.', output);
}
