import path from 'node:path';
import { app, dialog, Menu } from 'electron';
import { failureReport } from '../shared/failure.js';
import { text, useTranslation } from '../shared/messages.js';
import { VERIFY_VARIABLE, type VerifyRequest } from '../shared/verification.js';
import { messageOf, toFailure } from '../system/failure.js';
import { largeFilesFolder } from '../system/folders.js';
import { createShell } from './create-shell.js';
import { loadInstallation } from './launch/installation.js';
import { parseLaunchRequest } from './launch/launch-request.js';
import { serveLaunches } from './launch/launches.js';
import { becomeOnlyInstance } from './launch/single-instance.js';
import { createLifecycle } from './lifecycle/create-lifecycle.js';
import { quitWhenTold } from './lifecycle/quitting.js';
import { stateLogger } from './lifecycle/state-log.js';
import { openLog } from './log.js';
import { denyByDefault } from './pages/hardening.js';
import { registerLifecycleScheme } from './pages/lifecycle-scheme.js';
import type { Shell } from './shell.js';

function main(): void {
  const installation = loadInstallation(__dirname, process.resourcesPath);
  const { manifest, folders } = installation;
  useTranslation(installation.translation);
  const request = parseLaunchRequest(process.argv.slice(1), process.cwd());
  const verify = JSON.parse(process.env[VERIFY_VARIABLE] ?? 'null') as VerifyRequest | null;

  app.setName(manifest.name);
  // The user agent holds the name, and `protocol.handle` fails on a header that is not Latin-1.
  app.userAgentFallback = app.userAgentFallback.replaceAll(/[^ -~]/g, '');
  app.setPath('userData', verify?.profile ?? path.join(largeFilesFolder(folders), 'browser'));
  if (process.platform === 'win32') app.setAppUserModelId(manifest.appId);
  if (!verify && !becomeOnlyInstance(request)) {
    const advice = 'That copy was brought to the front. Quit it first to open the app anew.';
    if (!installation.isShipped) console.error(`${manifest.name} is already open. ${advice}`);
    return app.exit();
  }

  const log = openLog(
    manifest.config.logging,
    largeFilesFolder(folders),
    !installation.isShipped && !verify,
  );
  log.info(`${manifest.name} ${manifest.version} on Electron ${process.versions.electron}.`);
  process.on('uncaughtException', (error) => log.error(failureReport(toFailure(error))));
  process.on('unhandledRejection', (error) => log.error(failureReport(toFailure(error))));

  const whenShell: Promise<Shell> = app
    .whenReady()
    .then(() => createShell(installation, log, lifecycle));
  whenShell.catch(giveUp);
  // The backend starts here, while Electron is still getting ready.
  const lifecycle = createLifecycle(installation, log, whenShell);
  lifecycle.begin(request.appId ?? (verify ? manifest.apps[0]?.id : undefined));
  lifecycle.subscribe(stateLogger(log));

  Menu.setApplicationMenu(null);
  denyByDefault();
  registerLifecycleScheme();
  quitWhenTold(lifecycle);
  serveLaunches(request, whenShell);
  if (verify) {
    Promise.all([whenShell, import('./verify/verification.js')])
      .then(([shell, { verifyAndQuit }]) => verifyAndQuit(shell, verify, request.appId))
      .catch(giveUp);
  }
}

function giveUp(error: unknown): void {
  console.error(error);
  if (!process.env[VERIFY_VARIABLE])
    dialog.showErrorBox(text('window.cannot-start'), messageOf(error));
  app.exit(1);
}

try {
  main();
} catch (error) {
  giveUp(error);
}
