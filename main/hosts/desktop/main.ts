import { app, dialog, ipcMain, type BrowserWindow } from 'electron';
import { dataPath, namedWorkspace, WORKSPACE_EXTENSION } from '../locations.ts';
import { Session } from '../session/session.ts';
import type { FileDialogs } from '../session/workspaces.ts';
import { EVENT_CHANNEL, REQUEST_CHANNEL } from './channels.ts';
import { installMenu } from './menu.ts';
import { isFrom, restrictApp, restrictSession } from './security.ts';
import { createWindow } from './window.ts';

function nativeDialogs(): FileDialogs {
  const filters = [{ name: 'Cantilever workspace', extensions: [WORKSPACE_EXTENSION] }];
  return {
    open: async (title) => (await dialog.showOpenDialog({ title, filters, properties: ['openFile'] })).filePaths[0],
    async save(title, defaultPath) {
      const { canceled, filePath } = await dialog.showSaveDialog({ title, defaultPath, filters });
      return canceled ? undefined : filePath;
    },
  };
}

function connect(window: BrowserWindow, session: Session): void {
  installMenu((action) => session.emit({ type: 'menu', action }));
  ipcMain.handle(REQUEST_CHANNEL, (event, method: unknown, json: unknown) => {
    if (!isFrom(window.webContents, event) || typeof method !== 'string' || typeof json !== 'string') {
      throw new Error('The request was refused.');
    }
    return session.request(method, json);
  });
  app.on('second-instance', () => {
    if (window.isMinimized()) window.restore();
    window.focus();
  });
}

async function start(): Promise<void> {
  restrictApp();
  // The session opens the workspace in its threads while Chromium starts.
  const windows = new Set<BrowserWindow>();
  const session = new Session({
    host: 'desktop',
    workspace: namedWorkspace(app.commandLine.getSwitchValue('workspace') || undefined),
    dialogs: nativeDialogs(),
    send: (json) => windows.forEach((window) => window.webContents.send(EVENT_CHANNEL, json)),
  });
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void session.close().finally(() => app.exit());
  });

  await app.whenReady();
  restrictSession();
  const window = createWindow();
  windows.add(window.on('closed', () => windows.clear()));
  connect(window, session);
}

app.setPath('userData', dataPath('chromium'));
if (app.requestSingleInstanceLock()) void start();
else app.quit();
