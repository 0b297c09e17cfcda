import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { _electron } from 'playwright-core';
import { electronIn } from '../../main/hosts/electron-binary.ts';
import { PROJECT } from './cli.ts';
import { drive } from './window.ts';

export const ELECTRON_FOLDER = process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(PROJECT, 'node_modules/electron/dist');
export const ELECTRON = electronIn(ELECTRON_FOLDER);
export const HAS_DESKTOP = existsSync(ELECTRON) && (process.platform !== 'linux' || Boolean(process.env.DISPLAY));

/** The workstation in real Electron. It resolves once the screen has settled. Declare it with `await using`. */
export async function openInElectron(workspace: string, { width = 1280, height = 720, dark = false, args = [] } = {}) {
  const electron = await _electron.launch({
    args: [PROJECT, `--workspace=${workspace}`, ...args],
    env: { ...process.env, CANTILEVER_HOME: dirname(workspace) },
    colorScheme: dark ? 'dark' : 'light',
  });
  const page = await electron.firstWindow();
  const window = drive(page);
  await electron.evaluate(
    ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(...size),
    [width, height],
  );
  await window.opened();

  /** The bytes of the file that `save` offers. The path that the user would give the save dialog is set beforehand. */
  async function download(save: () => Promise<unknown>) {
    const path = join(dirname(workspace), `download-${crypto.randomUUID()}`);
    const done = electron.evaluate(
      ({ session }, savePath) =>
        new Promise((resolve) =>
          session.defaultSession.once('will-download', (_event, item) => {
            item.setSavePath(savePath);
            item.once('done', () => resolve(null));
          }),
        ),
      path,
    );
    await save();
    await done;
    return readFileSync(path);
  }

  const close = () => electron.close();
  return { ...window, electron, download, close, [Symbol.asyncDispose]: close };
}
