import { contextBridge, ipcRenderer } from 'electron';
import { COMMAND_CHANNEL, COMMANDS, LIFECYCLE_ORIGIN, STATUS_CHANNEL } from '../shared/ipc.js';

const sender =
  (command: string) =>
  (...args: unknown[]) =>
    ipcRenderer.send(COMMAND_CHANNEL, command, ...args);

const bridge = {
  ...Object.fromEntries(Object.keys(COMMANDS).map((command) => [command, sender(command)])),
  onStatus(listener: (...status: unknown[]) => void) {
    ipcRenderer.on(STATUS_CHANNEL, (_event, ...status) => listener(...status));
    sender('subscribe')();
  },
};

if (location.origin === LIFECYCLE_ORIGIN) contextBridge.exposeInMainWorld('lifecycle', bridge);
