import { contextBridge, ipcRenderer } from 'electron';
import { TEXT_BOX_CHANNEL, type TextBoxBridge } from '../shared/page-dialogs.js';

contextBridge.exposeInMainWorld('textBox', {
  question: () => ipcRenderer.invoke(TEXT_BOX_CHANNEL),
  answer: (typed) => ipcRenderer.send(TEXT_BOX_CHANNEL, typed),
} satisfies TextBoxBridge);
