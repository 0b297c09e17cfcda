import { app, ipcMain, type BrowserWindow } from 'electron';
import { z } from 'zod';
import { dataPath, namedWorkspace } from '../locations.ts';
import { Session } from '../session/session.ts';
import { commandIn, workspaceIn } from './arguments.ts';
import { EVENT_CHANNEL, REQUEST_CHANNEL } from './channels.ts';
import { nativeDialogs } from './dialogs.ts';
import { installMenu } from './menu.ts';
import { isFrom, restrictApp, restrictSession } from './security.ts';
import { createWindow } from './window.ts';

/** What a second launch hands to the first. Chromium reorders the arguments that it passes on. */
const launch = z.object({ workspace: z.string() });

function connect(window: BrowserWindow, session: Session): void {
  installMenu((action) => session.emit({ type: 'menu', action }));
  ipcMain.handle(REQUEST_CHANNEL, (event, method: unknown, json: unknown) => {
    if (!isFrom(window.webContents, event) || typeof method !== 'string' || typeof json !== 'string') {
      throw new Error('The request was refused.');
    }
    return session.request(method, json);
  });
  function comeForward(workspace: string | undefined): void {
    if (workspace !== undefined) session.requestWorkspace(workspace);
    if (window.isMinimized()) window.restore();
    window.focus();
  }
  app.on('second-instance', (_event, _argv, _folder, data) => comeForward(launch.safeParse(data).data?.workspace));
  app.on('open-file', (_event, path) => comeForward(path));
}

async function start(named: string | undefined): Promise<void> {
  restrictApp();
  // macOS names a double-clicked file in an event, which comes before the app is ready.
  let workspace = named;
  app.on('open-file', (event, path) => {
    event.preventDefault();
    workspace = path;
  });
  if (process.platform === 'darwin') await app.whenReady();

  // The session opens the workspace in its threads while Chromium starts.
  const windows = new Set<BrowserWindow>();
  const session = new Session({
    host: 'desktop',
    workspace,
    dialogs: nativeDialogs,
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

/** The installed app's command line. It opens no window, and runs beside any app that is open. */
async function runCommand(words: readonly string[]): Promise<void> {
  restrictApp();
  app.dock?.hide();
  const { main } = await import('../cli/main.ts');
  await main(words);
  // Electron does not wait for a pipe to drain.
  for (const stream of [process.stdout, process.stderr]) await new Promise((resolve) => stream.write('', resolve));
  app.exit(Number(process.exitCode ?? 0));
}

const command = commandIn(process.argv);
app.setPath('userData', dataPath(command ? 'chromium-commands' : 'chromium'));
if (command) {
  void runCommand(command);
} else {
  const workspace = namedWorkspace(workspaceIn(process.argv));
  if (app.requestSingleInstanceLock(workspace ? { workspace } : {})) void start(workspace);
  else app.quit();
}
