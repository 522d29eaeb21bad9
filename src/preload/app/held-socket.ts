import { ipcRenderer, webFrame } from 'electron';
import { HELD_SOCKET_CHANNEL } from '../../shared/held-socket.js';
import { pageSocketScript } from '../../shared/page-socket.js';

/** Has the main process hold Shiny's socket. Messages then pass by this preload. */
export function holdSocket(): void {
  window.addEventListener(HELD_SOCKET_CHANNEL, (event) => {
    const { data, ports } = event as MessageEvent;
    ipcRenderer.postMessage(HELD_SOCKET_CHANNEL, data, [...ports]);
    event.preventDefault();
  });
  void webFrame.executeJavaScript(pageSocketScript());
}
