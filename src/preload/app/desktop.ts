import { contextBridge, ipcRenderer } from 'electron';
import { DESKTOP_CHANNEL, type DesktopBridge } from '../../shared/desktop-bridge.js';
import type { PageGrant } from '../../shared/page-grant.js';

const call = (method: keyof DesktopBridge) => (options?: unknown) =>
  ipcRenderer.invoke(DESKTOP_CHANNEL, method, options);

const bridge: DesktopBridge = {
  openFile: call('openFile'),
  openFolder: call('openFolder'),
  saveFile: call('saveFile'),
  notify: call('notify'),
};

export function exposeDesktop({ hasBridge }: PageGrant): void {
  if (hasBridge && window === window.top) contextBridge.exposeInMainWorld('desktop', bridge);
}
