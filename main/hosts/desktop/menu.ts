import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { MenuAction } from '../../../shared/contract/session.ts';

/** The items only tell the window, which does the same as its own menus do. */
export function installMenu(choose: (action: MenuAction) => void): void {
  const item = (label: string, action: MenuAction, accelerator?: string): MenuItemConstructorOptions => ({
    id: action,
    label,
    accelerator,
    click: () => choose(action),
  });
  const separator: MenuItemConstructorOptions = { type: 'separator' };
  const isMac = process.platform === 'darwin';
  const template: MenuItemConstructorOptions[] = [
    {
      label: '&File',
      submenu: [
        item('Import prices…', 'import', 'CmdOrCtrl+I'),
        separator,
        item('New workspace…', 'new', 'CmdOrCtrl+N'),
        item('Open workspace…', 'open', 'CmdOrCtrl+O'),
        item('Back up workspace…', 'back-up'),
        item('Restore a backup…', 'restore'),
        separator,
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        separator,
        { role: 'togglefullscreen' },
      ],
    },
    {
      role: 'help',
      submenu: [
        item('Manual', 'manual', 'F1'),
        item('Show the log', 'log'),
        item('Licences', 'licences'),
        item('Shortcuts and version', 'about'),
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...template] : template));
}
