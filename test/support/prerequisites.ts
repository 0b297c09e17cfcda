import { existsSync } from 'node:fs';
import { describe, it } from 'vitest';
import { HAS_DESKTOP } from './desktop.ts';
import { DATA_FOLDER } from './reference-data.ts';
import { CHROMIUM } from './window.ts';

/** A suite that needs something a machine may lack. It is skipped with a message there, and fails under CI. */
export function describeIf(available: boolean, missing: string, name: string, suite: () => void) {
  if (available) describe(name, suite);
  else {
    it(name, ({ skip }) => {
      if (process.env.CI === 'true') throw new Error(missing);
      console.warn(`Skipped "${name}": ${missing}`);
      skip(missing);
    });
  }
}

export function describeWithData(name: string, suite: () => void) {
  const missing = `the reference data is not in ${DATA_FOLDER}; set CANTILEVER_DATA to its folder.`;
  describeIf(existsSync(DATA_FOLDER), missing, name, suite);
}

export function describeInChromium(name: string, suite: () => void) {
  describeIf(CHROMIUM !== undefined, 'Chromium is not on the PATH; install it, or set CHROMIUM_PATH.', name, suite);
}

export function describeInElectron(name: string, suite: () => void) {
  const missing =
    'Electron or a display is missing; run `npx install-electron`, and use xvfb-run where there is no screen.';
  describeIf(HAS_DESKTOP, missing, name, suite);
}
