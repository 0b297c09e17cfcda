import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../../main/quant/numerics/statistics.ts';
import { ELECTRON } from '../support/desktop.ts';
import { openPackaged } from '../support/packaged.ts';

/** The peer of a launch: an Electron app that shows one heading. */
export function writeEmptyApp(parent: string) {
  const folder = join(parent, 'empty-app');
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'empty', version: '1.0.0', main: 'index.js' }));
  writeFileSync(
    join(folder, 'index.js'),
    `const { app, BrowserWindow } = require('electron');
     app.on('ready', () => new BrowserWindow({ width: 1440, height: 900 }).loadURL('data:text/html,<h1>Empty</h1>'));`,
  );
  return folder;
}

/** Seconds from starting an app until it shows `until`. Playwright's Electron driver would hold the start back. */
export async function launchSeconds(folder: string, workspace: string, until: string) {
  const started = performance.now();
  const app = await openPackaged(ELECTRON, workspace, { args: [folder], until });
  const shown = performance.now();
  await app[Symbol.asyncDispose]();
  return (shown - started) / 1000;
}

/** Seconds from a click in the sidebar to the first frame on which the screen waits for nothing but a job. */
export const screenSeconds = ({ page }, screen: string) =>
  page.evaluate(async (label) => {
    const start = performance.now();
    [...document.querySelectorAll('nav button')].find((button) => button.textContent === label).click();
    const isWaiting = (element) => element.checkVisibility() && element.textContent !== 'Computing…';
    const isBusy = () => [...document.querySelectorAll('[aria-busy="true"]')].some(isWaiting);
    do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    while (isBusy());
    return (performance.now() - start) / 1000;
  }, screen);

/** Returns the function that gives the seconds from now until a job first showed its headline figures. */
export async function watchHeadline({ page }) {
  await page.evaluate(() => {
    const start = performance.now();
    window.cantilever.listen((json) => {
      if (json.includes('"headline"')) globalThis.headlineSeconds ??= (performance.now() - start) / 1000;
    });
  });
  return () => page.evaluate(() => globalThis.headlineSeconds);
}

/** Proportional set sizes, so that the pages which Electron's processes share count once. Only Linux gives them. */
export async function watchMemory({ electron }) {
  const processIds = await electron.evaluate(({ app }) => app.getAppMetrics().map(({ pid }) => pid));
  const megabytesOf = (pid) => /Pss: +(\d+)/.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1] / 1024;
  const megabytes = () => (process.platform === 'linux' ? sum(processIds.map(megabytesOf)) : NaN);
  let peak = megabytes();
  const sampling = setInterval(() => (peak = Math.max(peak, megabytes())), 500);
  return {
    peak: () => peak,
    [Symbol.dispose]: () => clearInterval(sampling),
  };
}

/** Returns the function that gives the longest stall since, in seconds, of the main process and of the window. */
export async function watchStalls({ electron, page }) {
  function watch() {
    const seen = (globalThis.seen = { stall: 0, last: performance.now() });
    setInterval(() => {
      seen.stall = Math.max(seen.stall, performance.now() - seen.last);
      seen.last = performance.now();
    }, 5);
  }
  const longest = () => globalThis.seen.stall / 1000;
  await Promise.all([electron.evaluate(watch), page.evaluate(watch)]);
  return async () => ({ main: await electron.evaluate(longest), window: await page.evaluate(longest) });
}
