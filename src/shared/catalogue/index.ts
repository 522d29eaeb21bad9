import { backends } from './backends.js';
import { calls } from './calls.js';
import { container } from './container.js';
import { desktop } from './desktop.js';
import { downloads } from './downloads.js';
import { general } from './general.js';
import { interpreters } from './interpreters.js';
import { opening } from './opening.js';
import { packages } from './packages.js';
import { sessionNotice } from './session-notice.js';
import { saves } from './saves.js';
import { shinylive } from './shinylive.js';
import { updates } from './updates.js';
import { window } from './window.js';

/**
 * Every word that an end user reads. Translations name these keys and their `{placeholders}`, so
 * neither may change once released.
 */
export const CATALOGUE = {
  ...general,
  ...backends,
  ...container,
  ...saves,
  ...shinylive,
  ...interpreters,
  ...packages,
  ...downloads,
  ...window,
  ...sessionNotice,
  ...desktop,
  ...opening,
  ...calls,
  ...updates,
};
