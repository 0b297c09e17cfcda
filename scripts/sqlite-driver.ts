import { cpSync } from 'node:fs';
import { join } from 'node:path';
import type { EnvironmentOptions } from 'vite';

export const DRIVER = 'better-sqlite3';
/** Where the bundles in dist/main find it. */
export const DRIVER_ENTRY = `../${DRIVER}/lib/index.js`;

/** The scripts of SQLite's driver as one, which loads sooner than twelve. It looks for its binaries from where it lies. */
export const driverBundle = (root: string): EnvironmentOptions => ({
  consumer: 'server',
  build: {
    target: 'node18',
    outDir: join(root, 'dist', DRIVER, 'lib'),
    emptyOutDir: true,
    copyPublicDir: false,
    rolldownOptions: {
      input: join(root, 'node_modules', DRIVER, 'lib/index.js'),
      output: { format: 'cjs', entryFileNames: 'index.js' },
    },
  },
});

/**
 * Copies the driver's ready-made binaries into the build, without its binding.gyp. As a dependency, that file would
 * have npm call for Python and a compiler.
 */
export function copyDriver(root: string): void {
  for (const part of ['package.json', 'prebuilds']) {
    cpSync(join(root, 'node_modules', DRIVER, part), join(root, 'dist', DRIVER, part), { recursive: true });
  }
}
