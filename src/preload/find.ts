import { contextBridge, ipcRenderer } from 'electron';
import { FIND_CHANNEL, type FindBridge, type FindNews } from '../shared/find.js';

contextBridge.exposeInMainWorld('findBar', {
  ask: (request) => ipcRenderer.send(FIND_CHANNEL, request),
  listen: (listener) =>
    void ipcRenderer.on(FIND_CHANNEL, (_event, news: FindNews) => listener(news)),
} satisfies FindBridge);
