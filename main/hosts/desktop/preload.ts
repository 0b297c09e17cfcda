import { contextBridge, ipcRenderer } from 'electron';
import type { Transport } from '../../../shared/contract/session.ts';
import { EVENT_CHANNEL, REQUEST_CHANNEL } from './channels.ts';

const transport: Transport = {
  request: (method, json) => ipcRenderer.invoke(REQUEST_CHANNEL, method, json) as Promise<string>,
  listen: (listener) => void ipcRenderer.on(EVENT_CHANNEL, (_event, json: string) => listener(json)),
};

contextBridge.exposeInMainWorld('cantilever', transport);
