import { app, BrowserWindow, dialog, nativeTheme, screen, type Rectangle } from 'electron';
import { z } from 'zod';
import { THEMES } from '../../../shared/views/theme.ts';
import { builtPath } from '../locations.ts';
import { log } from '../log.ts';
import { preference } from '../preferences.ts';
import { APP_URL } from './security.ts';

const bounds = z.object({ x: z.number(), y: z.number(), width: z.number(), height: z.number() });
const windowState = preference('window', z.object({ bounds: bounds.optional(), maximised: z.boolean() }), {
  maximised: false,
});

/** False for a window last seen on a monitor that has since been unplugged. */
function isOnScreen(window: Rectangle): boolean {
  const { x, y, width, height } = screen.getDisplayMatching(window).workArea;
  return window.x < x + width && window.x + window.width > x && window.y < y + height && window.y + window.height > y;
}

function wantsToDiscardEdits(window: BrowserWindow): boolean {
  const buttons = ['Keep editing', 'Discard and close'];
  return (
    dialog.showMessageBoxSync(window, {
      type: 'warning',
      message: 'Some edits are not saved.',
      buttons,
      cancelId: 0,
    }) === 1
  );
}

export function createWindow(): BrowserWindow {
  const saved = windowState.read();
  const window = new BrowserWindow({
    ...(saved.bounds && isOnScreen(saved.bounds) ? saved.bounds : { width: 1440, height: 900 }),
    minWidth: 1100,
    minHeight: 640,
    title: 'Cantilever',
    icon: builtPath('renderer', 'icon.png'),
    backgroundColor: THEMES[nativeTheme.shouldUseDarkColors ? 'dark' : 'light'].page,
    webPreferences: {
      preload: builtPath('main', 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
      devTools: !app.isPackaged,
    },
  });
  if (saved.maximised) window.maximize();
  window.on('close', () => windowState.write({ bounds: window.getNormalBounds(), maximised: window.isMaximized() }));
  window.webContents.on('will-prevent-unload', (event) => {
    if (wantsToDiscardEdits(window)) event.preventDefault();
  });
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    log(`The window stopped: ${reason}`);
    if (reason === 'crashed' || reason === 'oom') window.reload();
  });
  void window.loadURL(APP_URL);
  return window;
}
