import { contextBridge, ipcRenderer } from 'electron';
import {
  DESKTOP_CHANNEL,
  DESKTOP_GRANT_CHANNEL,
  type DesktopBridge,
} from '../shared/desktop-bridge.js';

const call = (method: keyof DesktopBridge) => (options?: unknown) =>
  ipcRenderer.invoke(DESKTOP_CHANNEL, method, options);

const bridge: DesktopBridge = {
  openFile: call('openFile'),
  openFolder: call('openFolder'),
  saveFile: call('saveFile'),
  notify: call('notify'),
};

// The same window may show a sign-in page, which gets nothing.
if (ipcRenderer.sendSync(DESKTOP_GRANT_CHANNEL) === location.origin) {
  contextBridge.exposeInMainWorld('desktop', bridge);
}
