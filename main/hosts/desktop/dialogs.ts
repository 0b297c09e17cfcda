import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { dialog } from 'electron';
import { z } from 'zod';
import { defaultWorkspace, WORKSPACE_EXTENSION } from '../locations.ts';
import { preference } from '../preferences.ts';
import type { FileDialogs } from '../session/workspaces.ts';

const filters = [{ name: 'Cantilever workspace', extensions: [WORKSPACE_EXTENSION] }];
/** Left to itself, Electron starts in Downloads every time. */
const lastFolder = preference('open-folder', z.string(), '');

export const nativeDialogs: FileDialogs = {
  folder: async (title) =>
    (await dialog.showOpenDialog({ title, properties: ['openDirectory', 'createDirectory'] })).filePaths[0],
  async open(title) {
    const defaultPath = [lastFolder.read()].find(existsSync) ?? dirname(defaultWorkspace());
    const [path] = (await dialog.showOpenDialog({ title, defaultPath, filters, properties: ['openFile'] })).filePaths;
    if (path !== undefined) lastFolder.write(dirname(path));
    return path;
  },
  async save(title, defaultPath) {
    const { canceled, filePath } = await dialog.showSaveDialog({ title, defaultPath, filters });
    return canceled ? undefined : filePath;
  },
};
