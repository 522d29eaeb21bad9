import { app } from 'electron';
import type { AnswerCall } from '../../backends/calls/messages.js';
import { startApp, startSpares } from '../../backends/start-app.js';
import { strategyOf } from '../../backends/strategies.js';
import { forgetRuntimeChoice } from '../../packages/prepare.js';
import type { Logger } from '../../system/task-context.js';
import { noticeTeller } from '../files/notices.js';
import type { Installation } from '../launch/installation.js';
import { userEnvironment } from '../launch/user-environment.js';
import { systemFetch, systemProxyFor } from '../network/system-fetch.js';
import { openAppPage } from '../pages/app-page.js';
import { carryStorage } from '../pages/carry-storage.js';
import type { Shell } from '../shell.js';
import { warmViewWhile } from '../window/warm-view.js';
import { Lifecycle } from './lifecycle.js';

const asksNothing = () => Promise.reject(new Error('It would have had to ask the user.'));

/** Joins the state machine to the backends now, and to the window once there is one. */
export function createLifecycle(
  { manifest, folders }: Installation,
  log: Logger,
  whenShell: Promise<Shell>,
): Lifecycle {
  const context = {
    manifest,
    folders,
    log,
    env: userEnvironment(process.env),
    fetch: systemFetch,
    proxyFor: systemProxyFor,
    tell: noticeTeller(whenShell),
  };
  let shell: Shell;
  let warm: Electron.WebContentsView | undefined;
  return new Lifecycle(manifest, {
    async start(spec, controls, spare) {
      const answerCall: AnswerCall = async (call) => {
        const whole = { ...call, app: spec, signal: controls.signal, shell: await whenShell };
        return (await import('../calls/index.js')).answerCall(whole);
      };
      const starting = startApp(spec, { ...context, ...controls, answerCall }, spare);
      // Its failure is passed on below, once there is a window.
      starting.catch(() => {});
      try {
        shell = await whenShell;
        const view = await warmViewWhile(starting, spec, shell.window, controls.signal);
        warm = await carryStorage(spec, await starting, shell, controls.signal, view);
        return await starting;
      } catch (error) {
        // The lifecycle never learns of this backend, so it could not stop it.
        await starting.then((running) => running.stop()).catch(() => {});
        throw error;
      }
    },
    startSpare: (apps, signal) =>
      startSpares(apps, { ...context, signal, report() {}, ask: asksNothing }),
    openPage(spec, running) {
      const view = warm;
      warm = undefined;
      return openAppPage(spec, running, shell, view);
    },
    canChangeRuntime: (spec) =>
      strategyOf(spec).canChangeRuntime?.(spec, manifest, folders) ?? false,
    forgetRuntimeChoice: (spec) => forgetRuntimeChoice(spec, folders),
    visible: whenShell.then(({ window }) => window.painted),
    quit: () => app.quit(),
  });
}
