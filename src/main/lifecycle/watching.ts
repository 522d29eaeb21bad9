import { failure } from '../../shared/failure.js';
import type { Change } from '../../shared/watching.js';
import type { Shell } from '../shell.js';

/** Follows the author's edits, of which `run --watch` tells. */
export function followChanges({ isShipped, lifecycle }: Shell): void {
  if (isShipped) return;
  process.on('message', ({ type, problem }: Partial<Change>) => {
    if (type !== 'shinydesk:change') return;
    if (problem === undefined) lifecycle.restart();
    else
      lifecycle.interrupt(
        failure('project-invalid', { advice: 'advice.mend-and-save', log: problem }),
      );
  });
}
