import { chmodSync, writeFileSync } from 'node:fs';
import react from '@vitejs/plugin-react';
import { defineConfig, type EnvironmentOptions } from 'vite';
import manifest from './package.json' with { type: 'json' };
import { deferredImports } from './scripts/deferred-imports.ts';
import { licences } from './scripts/licences.ts';
import { manual } from './scripts/manual.ts';
import { plainDeclarations } from './scripts/plain-declarations.ts';
import { copyDriver, DRIVER, DRIVER_ENTRY, driverBundle } from './scripts/sqlite-driver.ts';

const fromRoot = (path: string): string => `${import.meta.dirname}/${path}`;

/** Quick answers use these, which would otherwise share a chunk with the store of prices or with the pricer. */
const KEPT_APART = [
  { name: 'settings', test: /main[\\/]store[\\/]settings/ },
  { name: 'attempt', test: /shared[\\/]domain[\\/]attempt/ },
];

/**
 * Code for Node, as CommonJS, which every Electron loads from an archive. All that it imports is bundled, except
 * SQLite's driver, which carries a binary.
 */
function nodeBundle(entries: Record<string, string>, emptyOutDir: boolean): EnvironmentOptions {
  return {
    consumer: 'server',
    resolve: { noExternal: true, external: ['electron', DRIVER] },
    define: { 'process.env.NODE_ENV': '"production"' },
    build: {
      target: 'node18',
      outDir: fromRoot('dist/main'),
      emptyOutDir,
      copyPublicDir: false,
      rolldownOptions: {
        input: Object.fromEntries(Object.entries(entries).map(([name, path]) => [name, fromRoot(path)])),
        plugins: [deferredImports(), plainDeclarations()],
        output: {
          format: 'cjs',
          // V8 folds a constant into a hot loop, but not a `var`.
          topLevelVar: false,
          // Every command reads and decodes these files, which is quickest for short, ASCII text. Names stay, for the log.
          comments: false,
          minify: { compress: false, mangle: false, codegen: { removeWhitespace: true, asciiOnly: true } },
          codeSplitting: 'preload' in entries ? false : { groups: KEPT_APART },
          paths: { [DRIVER]: DRIVER_ENTRY },
          entryFileNames: '[name].cjs',
          chunkFileNames: '[name]-[hash].cjs',
          postBanner: ({ name }) => (name === 'cantilever' ? '#!/usr/bin/env node' : ''),
        },
      },
    },
  };
}

/** The PDF libraries' builds that read no file of their own. Left outside, they would be ES modules in an archive. */
const SELF_CONTAINED = {
  pdfkit: fromRoot('node_modules/pdfkit/js/pdfkit.browser.mjs'),
  fontkit: fromRoot('node_modules/fontkit/dist/browser/index.js'),
  '#binary-trie': fromRoot('node_modules/unicode-properties/binaryTrie.browser.js'),
};

const notices = licences([fromRoot(`node_modules/${DRIVER}`)]);

export default defineConfig({
  root: fromRoot('renderer'),
  publicDir: fromRoot('resources/icon'),
  plugins: [react(), manual(import.meta.dirname), notices.plugin],
  logLevel: 'warn',
  builder: {
    async buildApp(builder) {
      for (const environment of Object.values(builder.environments)) await builder.build(environment);
      copyDriver(import.meta.dirname);
      writeFileSync(fromRoot('dist/licences.txt'), notices.text());
      chmodSync(fromRoot(manifest.bin.cantilever), 0o755);
    },
  },
  resolve: { alias: SELF_CONTAINED },
  environments: {
    client: {
      build: {
        target: 'chrome114',
        outDir: fromRoot('dist/renderer'),
        emptyOutDir: true,
        reportCompressedSize: false,
        // It is read from the disk, not over a network.
        chunkSizeWarningLimit: 4000,
      },
    },
    main: nodeBundle(
      {
        cantilever: 'main/hosts/cli/launcher.ts',
        desktop: 'main/hosts/desktop/main.ts',
        worker: 'main/jobs/worker.ts',
        assistant: 'main/jobs/assistant.ts',
      },
      true,
    ),
    // A sandboxed preload cannot load a shared chunk, so it is bundled alone.
    preload: nodeBundle({ preload: 'main/hosts/desktop/preload.ts' }, false),
    driver: driverBundle(import.meta.dirname),
  },
});
