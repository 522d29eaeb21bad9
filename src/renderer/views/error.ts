import type { Appearance, AppCard } from '../../shared/appearance.js';
import { adviceOf, titleOf, type Failure } from '../../shared/failure.js';
import { text } from '../../shared/messages.js';
import { LANGUAGE_NAME, type LifecycleState } from '../../shared/states.js';
import { announce, fromTemplate, keepIf, part, setTexts, type Screen } from '../dom.js';
import { customPage } from './custom.js';

type ErrorState = Extract<LifecycleState, { view: 'error' }>;

const COPIED_MS = 2000;

export function errorScreen(state: ErrorState, app: AppCard, appearance: Appearance): Screen {
  const summary = text(state.wasRunning ? 'window.has-stopped' : 'window.could-not-start', {
    app: app.name,
  });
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
    '[data-command=retry]': text(state.wasRunning ? 'button.restart' : 'button.retry'),
    '[data-command=changeRuntime]': text('button.change-runtime', {
      language: LANGUAGE_NAME[app.language],
    }),
  });
  // Another try would end the same way.
  const canRetry = state.failure.kind !== 'package-missing';
  keepIf(canRetry, root, '[data-command=retry]');
  if (!canRetry) part(root, '[data-command=copyDetails]').dataset.focus = '';
  keepIf(state.canChangeRuntime, root, '[data-command=changeRuntime]');
  keepIf(isSuite, root, '[data-command=backToLauncher]');
  const copy = part(root, '[data-command=copyDetails]');
  copy.addEventListener('click', () => {
    copy.textContent = text('button.copied');
    announce(text('button.copied'));
    setTimeout(() => (copy.textContent = text('button.copy-details')), COPIED_MS);
  });
  return root;
}
