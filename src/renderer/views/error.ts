import type { Appearance, AppCard } from '../../shared/appearance.js';
import { adviceOf, titleOf } from '../../shared/failure.js';
import type { Failure } from '../../shared/failure.js';
import type { LifecycleState } from '../../shared/states.js';
import { strings } from '../../shared/strings.js';
import { announce, fromTemplate, keepIf, part, setTexts, type Screen } from '../dom.js';
import { customPage } from './custom.js';

type ErrorState = Extract<LifecycleState, { view: 'error' }>;

const COPIED_MS = 2000;

export function errorScreen(state: ErrorState, app: AppCard, appearance: Appearance): Screen {
  const summary = (state.wasRunning ? strings.hasStopped : strings.couldNotStart)(app.name);
  const root = appearance.customPages.error
    ? customPage(summary)
    : explanation(summary, state.failure, appearance.errorShowsLog);
  root.append(actions(state, app, appearance));
  // The cause is at the end of a log.
  return { root, shown: () => root.querySelector('pre')?.scrollTo(0, 1e9) };
}

function explanation(summary: string, failure: Failure, showsLog: boolean): HTMLElement {
  const root = fromTemplate('error');
  const log = showsLog ? failure.log?.trimEnd() : '';
  setTexts(root, {
    '.eyebrow': summary,
    h1: titleOf(failure),
    '.advice': adviceOf(failure),
    pre: log,
  });
  keepIf(Boolean(log), root, '.log');
  return root;
}

function actions(state: ErrorState, app: AppCard, { isSuite }: Appearance): HTMLElement {
  const root = fromTemplate('error-actions');
  setTexts(root, {
    '[data-command=retry]': state.wasRunning ? strings.restart : strings.retry,
    '[data-command=changeRuntime]': strings.changeRuntime(strings.language[app.language]),
  });
  keepIf(state.canChangeRuntime, root, '[data-command=changeRuntime]');
  keepIf(isSuite, root, '[data-command=backToLauncher]');
  const copy = part(root, '[data-command=copyDetails]');
  copy.addEventListener('click', () => {
    copy.textContent = strings.copied;
    announce(strings.copied);
    setTimeout(() => (copy.textContent = strings.copyDetails), COPIED_MS);
  });
  return root;
}
