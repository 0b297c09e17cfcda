import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const DOWNLOAD_TIMEOUT_MS = 900_000;
const EXECUTABLES: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Electron.app/Contents/MacOS/Electron',
  win32: 'electron.exe',
};

/** Electron's own package assumes Linux's name in a folder that it did not download. */
export const electronIn = (folder: string, platform: NodeJS.Platform = process.platform): string =>
  join(folder, EXECUTABLES[platform] ?? 'electron');

function electronPackage(project: string): string | undefined {
  try {
    return dirname(createRequire(join(project, 'package.json')).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Its installer draws a progress bar on standard error, and heeds a proxy only when told to. */
function download(folder: string): void {
  console.error('Downloading Electron, about 120 MB. This happens once. A progress bar appears after 30 seconds.');
  const hasProxy = ['HTTPS_PROXY', 'https_proxy', 'HTTP_PROXY', 'http_proxy'].some((name) => process.env[name]);
  spawnSync(process.execPath, [join(folder, 'install.js')], {
    env: { ...(hasProxy && { ELECTRON_GET_USE_PROXY: 'true' }), ...process.env },
    stdio: ['ignore', 'ignore', 'inherit'],
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
}

/** The executable that runs the desktop app, downloaded if need be. */
export function electronBinary(project: string): string | undefined {
  if ('electron' in process.versions) return process.execPath;
  const present = (folder: string): string | undefined => [electronIn(folder)].find(existsSync);
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH) return present(process.env.ELECTRON_OVERRIDE_DIST_PATH);
  const folder = electronPackage(project);
  if (folder === undefined) return undefined;
  // The installer writes this last, so an interrupted download is begun again.
  if (!existsSync(join(folder, 'path.txt')) || !present(join(folder, 'dist'))) download(folder);
  return present(join(folder, 'dist'));
}
