import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { walkShipped } from '../../project/exclusions.js';
import { attempt } from '../../system/failure.js';
import { stampOf } from '../../system/files.js';

// Data and pictures are left out, since an app that writes them would reload for ever.
const SOURCE =
  /\.(r|rmd|qmd|py|html|s?css|m?js|ya?ml|toml|lock|sql)$|(^|\/)(requirements[^/]*\.txt|DESCRIPTION|NAMESPACE|Pipfile|\.Rprofile)$/i;
const RENDERED = /_(files|cache)\/|(^|\/)node_modules\//;
const POLL_MS = 300;
/** Looking takes at most a tenth of the time, however large the project. */
const REST_PER_LOOK = 9;

/**
 * Resolves each time that the project's code has changed. It polls, because a network drive, a
 * synchronised folder and an editor that saves by renaming all defeat the system's own watching.
 */
export function watchSource(root: string, exclude: string[]) {
  let pause = POLL_MS;
  function look(): string | undefined {
    const started = performance.now();
    const stamps = attempt(() => sourceStamps(root, exclude));
    pause = Math.max(POLL_MS, REST_PER_LOOK * (performance.now() - started));
    return stamps;
  }
  let known = look();
  return async function nextChange(signal: AbortSignal): Promise<void> {
    // Two looks must agree, so that no file is read while it is half saved.
    let [before, now] = [known, known];
    while (now === known || now !== before) {
      await delay(pause, undefined, { signal });
      [before, now] = [now, look() ?? now];
    }
    known = now;
  };
}

function sourceStamps(root: string, exclude: string[]): string {
  const isRendered = (file: string) =>
    ['.Rmd', '.rmd', '.qmd'].some((ending) => fs.existsSync(file.replace(/\.(html|py)$/, ending)));
  return [...walkShipped(root, { root, exclude })]
    .filter(
      (entry) => entry.kind === 'file' && SOURCE.test(entry.path) && !RENDERED.test(entry.path),
    )
    .map((entry) => path.join(root, entry.path))
    .filter((file) => !/\.(html|py)$/.test(file) || !isRendered(file))
    .map((file) => `${file} ${stampOf(file)}`)
    .join('\n');
}
