import { cpSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Copies the ready-made binaries of SQLite's driver to where its bundled code looks for them, beside dist/main. As a
 * dependency, its binding.gyp would have npm call for Python and a compiler.
 */
export function copyDriver(root: string): void {
  cpSync(join(root, 'node_modules/better-sqlite3/prebuilds'), join(root, 'dist/prebuilds'), { recursive: true });
}
