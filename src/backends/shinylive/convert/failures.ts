import type { AppSpec } from '../../../config/manifest.js';
import { FailureError } from '../../../system/failure.js';

const NETWORK =
  /urlopen error|URLError|HTTP Error \d|Could not resolve|Couldn't resolve|Failed to (?:perform HTTP request|connect)|Timeout was reached|cannot open URL|unable to access index|HTTP [45]\d\d|ContentTooShort|RemoteDisconnected/i;
const NO_WASM_BUILD = /Can't find .*(?:WebAssembly|Wasm|GitHub release)/;

const OTHER_STRATEGIES =
  'choose a strategy that needs no conversion: --strategy bundled ships the runtime with the app, ' +
  'and --strategy system uses the one on the computer.';

/** `cause` ends a sentence. `remedy` is how to make Shinylive work after all, if there is a way. */
export function cannotConvert(app: AppSpec, cause: string, remedy?: string, log?: string) {
  return new FailureError({
    kind: 'conversion-failed',
    title: `${app.name} could not be converted for Shinylive: ${cause}`,
    advice: remedy ? `${remedy} Or ${OTHER_STRATEGIES}` : `Instead, ${OTHER_STRATEGIES}`,
    log,
  });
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
