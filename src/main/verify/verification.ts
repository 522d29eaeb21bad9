import { setTimeout as delay } from 'node:timers/promises';
import type { WebContents } from 'electron';
import { failureReport } from '../../shared/failure.js';
import { defaultAnswer } from '../../shared/states.js';
import { REPORT_PREFIX, type VerifyReport, type VerifyRequest } from '../../shared/verification.js';
import { within } from '../../system/waiting.js';
import { quitAtOnce } from '../lifecycle/quitting.js';
import { callSource, inspectOutputs, type OutputReport } from '../pages/probes.js';
import type { Shell } from '../shell.js';

const POLL_MS = 50;
/** Outputs may bring further outputs, so the page has to stay idle this long. */
const QUIET_MS = 400;
/** An output that the server never defines stays empty for good, and is no error. */
const UNDEFINED_OUTPUT_MS = 3000;
/** Shiny does not report being busy while the server function itself runs. */
const SILENT_SERVER_MS = 20_000;

/** Runs one app unattended, prints whether its first outputs rendered, and quits. */
export function verifyAndQuit(shell: Shell, request: VerifyRequest, appId?: string): void {
  const { lifecycle, manifest } = shell;
  const appIds = manifest.apps.map(({ id }) => id);
  const id = appId ?? appIds[0] ?? '';
  const print = (report: VerifyReport) =>
    process.stdout.write(`\n${REPORT_PREFIX}${JSON.stringify(report)}\n`, () =>
      quitAtOnce(lifecycle),
    );
  if (!appIds.includes(id)) return void print({ appIds });

  let isFinished = false;
  async function finish(error?: string, at = performance.now()): Promise<void> {
    if (isFinished) return;
    isFinished = true;
    const result = { id, ok: error === undefined, ms: Math.round(at), error };
    print({ appIds, result, screenshot: request.screenshot ? await capture(shell) : undefined });
  }

  lifecycle.subscribe((state) => {
    if (state.view === 'confirm-packages') lifecycle.confirmPackages(defaultAnswer(state));
    else if (state.view === 'pick-runtime') lifecycle.pickRuntime(defaultAnswer(state));
    else if (state.view === 'error') void finish(failureReport(state.failure));
    else if (state.view === 'launcher' || state.view === 'stopping') {
      void finish('The app ended before its outputs had rendered.');
    } else if (state.view === 'running' && shell.window.appContents) {
      const { running } = lifecycle;
      const timeout = manifest.config.lifecycle.startup_timeout;
      void awaitOutputs(shell.window.appContents, timeout).then(({ error, at }) =>
        finish(error && `${error}\n\n${running?.output() ?? ''}`.trim(), at),
      );
    }
  });
}

async function awaitOutputs(contents: WebContents, timeoutMs: number) {
  const deadline = performance.now() + timeoutMs;
  let last: OutputReport | undefined;
  let since = 0;
  for (let now = performance.now(); now < deadline; now = performance.now()) {
    const report = await inspectFrames(contents);
    const hasMoved = (['session', 'outputs', 'waiting'] as const).some(
      (key) => report?.[key] !== last?.[key],
    );
    if (hasMoved) since = now;
    last = report;
    if (report?.errors.length) return { error: `An output failed. ${report.errors.join('; ')}` };
    // Waits a moment, as the backend may still be printing the error.
    if (report?.session === 'closed' && now - since >= QUIET_MS) {
      return { error: "The app's session ended with an error." };
    }
    if (report?.session === 'open' && now - since >= quietTime(report)) return { at: since };
    await delay(POLL_MS);
  }
  const stage =
    last?.session === 'open' ? 'its outputs had not rendered' : 'Shiny had not connected';
  return { error: `After ${Math.round(timeoutMs / 1000)} seconds ${stage}.` };
}

/** How long the outputs must have stayed as they are to count as rendered. */
function quietTime({ busy, outputs, waiting }: OutputReport): number {
  // An app with a fast timer is busy half the time, though all of its outputs have arrived.
  if (outputs > 0 && waiting === 0) return QUIET_MS;
  if (busy) return Infinity;
  if (outputs === 0) return QUIET_MS;
  return waiting < outputs ? UNDEFINED_OUTPUT_MS : SILENT_SERVER_MS;
}

/** The report of the frame that holds Shiny: the top one, or Shinylive's inner one. */
async function inspectFrames(contents: WebContents): Promise<OutputReport | undefined> {
  try {
    for (const frame of contents.mainFrame.framesInSubtree) {
      const report = await within(5000, frame.executeJavaScript(callSource(inspectOutputs)));
      if (typeof report === 'object' && (report as OutputReport).session !== 'none') {
        return report as OutputReport;
      }
    }
  } catch {
    // The page is navigating or gone; the next round, or the lifecycle, tells which.
  }
  return undefined;
}

async function capture({ window, lifecycle }: Shell): Promise<string | undefined> {
  if (lifecycle.state.view === 'stopping') return undefined;
  // Time for the error view to load, or for the last output's fade.
  await delay(lifecycle.state.view === 'error' ? 1000 : 300);
  const image = await window.activeContents?.capturePage().catch(() => undefined);
  return image?.toPNG().toString('base64');
}
