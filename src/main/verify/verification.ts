import { setTimeout as delay } from 'node:timers/promises';
import { app } from 'electron';
import { failureReport, type Failure } from '../../shared/failure.js';
import { defaultAnswer } from '../../shared/states.js';
import { REPORT_PREFIX, type VerifyReport, type VerifyRequest } from '../../shared/verification.js';
import { messageOf } from '../../system/failure.js';
import { TIMED_OUT, within } from '../../system/waiting.js';
import { quitAtOnce } from '../lifecycle/quitting.js';
import { currentPage } from '../pages/page-grant.js';
import type { OpenPage, Shell } from '../shell.js';
import { lastError } from '../window/last-error.js';
import { Inspection } from './inspection.js';
import { answerAllDialogs } from './unattended.js';

const CAPTURE_MS = 5000;
/** Beyond the time that the backend has to end. After it, the watchdog takes over. */
const QUITTING_MS = 10_000;

/** Runs one app unattended, prints whether its outputs rendered, and quits. */
export function verifyAndQuit(shell: Shell, request: VerifyRequest, appId?: string): void {
  const { lifecycle, manifest } = shell;
  const { startup_timeout: limit, shutdown_timeout: grace } = manifest.config.lifecycle;
  const appIds = manifest.apps.map(({ id }) => id);
  const id = appId ?? appIds[0] ?? '';
  const sourceFolder = manifest.apps.find((each) => each.id === id)?.dir;
  function print(report: VerifyReport): void {
    process.stdout.write(`\n${REPORT_PREFIX}${JSON.stringify(report)}\n`, () =>
      quitAtOnce(lifecycle),
    );
    setTimeout(() => app.exit(), grace + QUITTING_MS);
  }
  if (!appIds.includes(id)) return print({ appIds });

  let inspection: Inspection | undefined;
  let output = () => '';
  let outputBeforeTab = '';
  let screenshot: string | undefined;
  let isFinished = false;
  const shoot = async () => {
    if (request.screenshot) screenshot = (await capture(shell)) ?? screenshot;
  };

  async function finish(ending: { cause?: string; warning?: string; log?: string }) {
    if (isFinished) return;
    isFinished = true;
    const { cause, warning, log = output() } = ending;
    const causes = [...(inspection?.faults ?? []), ...(cause ? [cause] : [])];
    const ok = causes.length === 0;
    const ms = Math.round((ok && inspection?.renderedAt) || performance.now());
    const error = ok ? undefined : `${causes.join('\n')}\n\n${log}`.trim();
    if (cause) await shoot();
    const result = { id, ok, ms, error, warnings: warning ? [warning] : undefined };
    print({ appIds, result, screenshot, sourceFolder });
  }

  /** A tab may be there to quit or to sign out. */
  function finishAtEnd(cause: string): void {
    const error = lastError(output());
    const tab = inspection?.tab;
    if (tab !== undefined && error === lastError(outputBeforeTab)) {
      const warning = `The tab "${tab}" ends the session, so no tab after it was checked.`;
      return void finish({ warning });
    }
    const place = tab === undefined ? '' : ` (on the tab "${tab}")`;
    void finish({
      cause: error ? `The app's session ended with an error. ${error}${place}` : cause,
    });
  }

  async function inspect(page: OpenPage): Promise<void> {
    output = () => page.running.output();
    const current = (inspection = new Inspection(page, () => lifecycle.state.view === 'running'));
    setTimeout(() => {
      current.addFailedOutputs();
      void finish({ cause: `After ${Math.round(limit / 1000)} seconds ${current.obstacle}.` });
    }, limit);
    let shown: 'nothing' | 'first view' | 'fault' = 'nothing';
    do {
      if (!(await current.settle())) return finishAtEnd("The app's session ended by itself.");
      const shows = current.faults.length > 0 ? 'fault' : 'first view';
      if (shown !== shows) await shoot();
      shown = shows;
      outputBeforeTab = output();
      shell.log.info(`Verify has checked ${current.tab ?? 'the first view'}.`);
    } while (await current.openNextTab());
    await finish({});
  }

  answerAllDialogs((message) => {
    // This is how a table tells that its rows could not be had.
    if (message.startsWith('DataTables warning'))
      inspection?.addFault(`An output failed. ${message}`);
  });
  const begin = (page: OpenPage) =>
    void inspect(page).catch((error) => finish({ cause: messageOf(error) }));
  const opened = currentPage();
  if (opened) begin(opened);
  else shell.events.once('page', begin);
  lifecycle.subscribe((state) => {
    if (state.view === 'confirm-packages') lifecycle.confirmPackages(defaultAnswer(state));
    else if (state.view === 'pick-runtime') lifecycle.pickRuntime(defaultAnswer(state));
    else if (state.view === 'error') void finish({ cause: causeFirst(state.failure), log: '' });
    else if (state.view === 'launcher' || state.view === 'stopping') {
      finishAtEnd('The app ended before its outputs had rendered.');
    }
  });
}

/** The app's own error lies at the end of its log. */
function causeFirst(failure: Failure): string {
  const report = failureReport(failure);
  const log = failure.log ?? '';
  const error = lastError(log) ?? /^Error\b.*(\n {2}.*)?/m.exec(log)?.[0];
  return error ? `${error}\n${report}` : report;
}

async function capture({ window, lifecycle }: Shell): Promise<string | undefined> {
  if (lifecycle.state.view === 'stopping') return undefined;
  // Time for the error view to load, or for the last output's fade.
  await delay(lifecycle.state.view === 'error' ? 1000 : 300);
  const capturing = window.activeContents?.capturePage().catch(() => undefined);
  const image = capturing && (await within(CAPTURE_MS, capturing));
  return image === TIMED_OUT ? undefined : image?.toPNG().toString('base64');
}
