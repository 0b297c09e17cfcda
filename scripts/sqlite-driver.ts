import { cpSync } from 'node:fs';
import { join } from 'node:path';

export const DRIVER = 'better-sqlite3';
/** Where the bundles in dist/main find it. */
export const DRIVER_ENTRY = `../${DRIVER}/lib/index.js`;

/**
 * Copies SQLite's driver into the build, with its ready-made binaries and without its binding.gyp. As a dependency,
 * that file would have npm call for Python and a compiler.
 */
export function copyDriver(root: string): void {
  for (const part of ['package.json', 'lib', 'prebuilds']) {
    cpSync(join(root, 'node_modules', DRIVER, part), join(root, 'dist', DRIVER, part), { recursive: true });
  }
}
