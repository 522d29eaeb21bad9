import { failureReport } from '../../shared/failure.js';
import type { LifecycleState } from '../../shared/states.js';
import type { Logger } from '../../system/task-context.js';

/** A listener that logs each change of view or phase, but not each step of a percentage. */
export function stateLogger(log: Logger): (state: LifecycleState) => void {
  let lastLine = '';
  return (state) => {
    if (state.view === 'error') log.error(failureReport(state.failure));
    const app = 'appId' in state ? ` ${state.appId}` : '';
    const detail = state.view === 'progress' && state.detail ? `: ${state.detail}` : '';
    const line = `State: ${state.view}${app}${detail}`;
    if (line !== lastLine) log.info(line);
    lastLine = line;
  };
}
