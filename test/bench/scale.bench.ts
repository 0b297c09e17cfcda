import { readFileSync, statSync } from 'node:fs';
import { sum } from '../../main/quant/numerics/statistics.ts';
import { HAS_DESKTOP, openInElectron } from '../support/desktop.ts';
import { fillLargeWorkspace } from '../support/large-workspace.ts';
import { testWorkspace } from '../support/workspace.ts';
import { report, seconds } from './measure.ts';

if (!HAS_DESKTOP) {
  console.log('Skipped: it needs Electron and a display. Use xvfb-run where there is no screen.');
  process.exit();
}

using workspace = testWorkspace();
await fillLargeWorkspace(workspace);
workspace.db.pragma('wal_checkpoint(TRUNCATE)');
report('Size of the workspace', statSync(workspace.path).size / 2 ** 20, 'MB');

const launched = performance.now();
await using app = await openInElectron(workspace.path, { until: '.stat-value' });
report('Launch to VaR on the Overview', (performance.now() - launched) / 1000, 's', { atMost: 2 });
const { page, electron } = app;
await app.settle();

// Proportional set sizes, so that the pages which Electron's processes share count once. Only Linux gives them.
const processIds = await electron.evaluate(({ app: desktop }) => desktop.getAppMetrics().map(({ pid }) => pid));
const megabytesOf = (pid) => /Pss: +(\d+)/.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1] / 1024;
const megabytes = () => (process.platform === 'linux' ? sum(processIds.map(megabytesOf)) : NaN);
let peak = megabytes();
const sampling = setInterval(() => (peak = Math.max(peak, megabytes())), 500);

/** Seconds from a click in the sidebar to the first frame on which the screen waits for nothing but a job. */
const timeScreen = (name: string) =>
  page.evaluate(async (label) => {
    const start = performance.now();
    [...document.querySelectorAll('nav button')].find((button) => button.textContent === label).click();
    const isWaiting = (element) => element.checkVisibility() && element.textContent !== 'Computing…';
    const isBusy = () => [...document.querySelectorAll('[aria-busy="true"]')].some(isWaiting);
    do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    while (isBusy());
    return (performance.now() - start) / 1000;
  }, name);

const screens = (await page.getByRole('navigation').getByRole('button').allInnerTexts()).slice(0, -1);
for (const visit of ['first', 'again']) {
  for (const screen of [...screens.slice(1), screens[0]]) {
    report(`${screen}, ${visit}`, await timeScreen(screen), 's', { atMost: 0.3 });
    await app.settle();
  }
}

await electron.evaluate(() => {
  const seen = (globalThis.seen = { stall: 0, last: Date.now() });
  setInterval(() => {
    seen.stall = Math.max(seen.stall, Date.now() - seen.last);
    seen.last = Date.now();
  }, 5);
});
await page.evaluate(() => {
  window.longestTask = 0;
  const keepLongest = (list) =>
    list.getEntries().forEach(({ duration }) => (window.longestTask = Math.max(window.longestTask, duration)));
  new PerformanceObserver(keepLongest).observe({ type: 'longtask' });
});

report("Peak memory so far, all of Electron's processes", peak, 'MB', { atMost: 1024 });

const request = (method: string, body: object) =>
  page.evaluate(
    async ([name, json]) => (await window.cantilever.request(name, json)).slice(0, 200),
    [method, JSON.stringify(body)],
  );
const risk = await seconds(() => request('risk.run', { portfolioId: 1, asOf: '2024-06-27' }));
report('Risk run of 10,000 positions in 30 markets', risk, 's');

const backtest = request('backtests.run', { portfolioId: 2 });
await page.waitForTimeout(3000);
const cancel = await seconds(() => Promise.all([backtest, page.getByRole('button', { name: 'Cancel' }).click()]));
report('Cancel a backtest', cancel, 's', { atMost: 1 });

clearInterval(sampling);
const { stall } = await electron.evaluate(() => globalThis.seen);
report('Longest stall of the main process during those jobs', stall / 1000, 's', { atMost: 0.1 });
report('Longest task of the window meanwhile, if over 0.05 s', (await page.evaluate('longestTask')) / 1000, 's', {
  atMost: 0.1,
});
report('Peak memory with those jobs', peak, 'MB', { atMost: 1024 });
