import { contextBridge, ipcRenderer } from 'electron';
import {
  COMMAND_CHANNEL,
  LIFECYCLE_ORIGIN,
  STATUS_CHANNEL,
  type LifecycleBridge,
  type LifecycleCommand,
  type LifecycleCommands,
} from '../shared/ipc.js';

function send<C extends LifecycleCommand>(command: C, ...args: LifecycleCommands[C]): void {
  ipcRenderer.send(COMMAND_CHANNEL, command, ...args);
}

const bridge: LifecycleBridge = {
  onStatus(listener) {
    ipcRenderer.on(STATUS_CHANNEL, (_event, ...status: Parameters<typeof listener>) =>
      listener(...status),
    );
    send('subscribe');
  },
  retry: () => send('retry'),
  quit: () => send('quit'),
  viewLogs: () => send('viewLogs'),
  copyDetails: () => send('copyDetails'),
  changeRuntime: () => send('changeRuntime'),
  openApp: (appId) => send('openApp', appId),
  backToLauncher: () => send('backToLauncher'),
  confirmPackages: (install) => send('confirmPackages', install),
  pickRuntime: (index) => send('pickRuntime', index),
};

if (location.origin === LIFECYCLE_ORIGIN) contextBridge.exposeInMainWorld('lifecycle', bridge);
