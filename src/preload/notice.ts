import { contextBridge, ipcRenderer } from 'electron';
import { NOTICE_CHANNEL, type NoticeBridge, type NoticeContent } from '../shared/notice.js';

contextBridge.exposeInMainWorld('notice', {
  ask: (request) => ipcRenderer.send(NOTICE_CHANNEL, request),
  listen: (listener) =>
    void ipcRenderer.on(NOTICE_CHANNEL, (_event, content: NoticeContent) => listener(content)),
} satisfies NoticeBridge);
