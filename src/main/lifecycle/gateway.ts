import os from 'node:os';
import { app, clipboard, ipcMain } from 'electron';
import { failureReport } from '../../shared/failure.js';
import {
  COMMAND_CHANNEL,
  isCommandMessage,
  LIFECYCLE_ORIGIN,
  STATUS_CHANNEL,
  type Commands,
} from '../../shared/ipc.js';
import type { Shell } from '../shell.js';
import { appearanceOf } from './assets.js';

/** Sends the state to the lifecycle page, and checks and serves that page's commands. */
export function openGateway(shell: Shell): void {
  const { lifecycle, window } = shell;
  const appearance = appearanceOf(shell.manifest);
  const sendStatus = () => {
    if (lifecycle.state.view === 'running') return;
    window.lifecycleContents?.send(STATUS_CHANNEL, lifecycle.state, appearance, shell.translation);
  };
  const handlers: Commands = {
    subscribe: sendStatus,
    retry: () => lifecycle.retry(),
    quit: () => app.quit(),
    viewLogs: () => shell.showLogs(),
    copyDetails: () => void clipboard.writeText(details(shell)),
    changeRuntime: () => lifecycle.changeRuntime(),
    openApp: (appId) => lifecycle.open(appId),
    backToLauncher: () => lifecycle.backToLauncher(),
    confirmPackages: (install) => lifecycle.confirmPackages(install),
    pickRuntime: (index) => lifecycle.pickRuntime(index),
  };

  ipcMain.on(COMMAND_CHANNEL, ({ sender, senderFrame }, ...message: unknown[]) => {
    const isOurPage =
      sender === window.lifecycleContents &&
      senderFrame === sender.mainFrame &&
      senderFrame.origin === LIFECYCLE_ORIGIN;
    if (!isOurPage || !isCommandMessage(message)) return shell.log.warn('Refused a message.');
    const [command, ...args] = message;
    (handlers[command] as (...values: unknown[]) => void)(...args);
  });
  lifecycle.subscribe(sendStatus);
}

function details({ manifest, lifecycle: { state } }: Shell): string {
  const machine = `${process.platform} ${os.release()} ${process.arch}`;
  const heading = `${manifest.name} ${manifest.version} (${machine}, Electron ${process.versions.electron})`;
  return state.view === 'error' ? `${heading}\n\n${failureReport(state.failure)}` : heading;
}
