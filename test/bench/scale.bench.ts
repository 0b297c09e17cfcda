import { statSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { PROJECT } from '../support/cli.ts';
import { HAS_DESKTOP, openInElectron } from '../support/desktop.ts';
import { fillLargeWorkspace } from '../support/large-workspace.ts';
import { testWorkspace } from '../support/workspace.ts';
import { launchSeconds, screenSeconds, watchMemory, watchStalls, writeEmptyApp } from './desktop-probes.ts';
import { median, report, seconds } from './measure.ts';

const LAUNCHES = 5;
/** The time that a user spends on the Overview before going on. The app reads ahead meanwhile. */
const READING_MS = 4000;
const SCREENS = ['Market data', 'Portfolios', 'Risk', 'Backtests', 'Models', 'Pricer', 'Reports', 'Audit', 'Overview'];

async function timeLaunch({ path, folder }) {
  const emptyApp = writeEmptyApp(folder);
  const [own, empty] = [[], []];
  for (let launch = 0; launch < LAUNCHES; launch++) {
    own.push(await launchSeconds(PROJECT, path, '.stat-value'));
    empty.push(await launchSeconds(emptyApp, path, 'h1'));
  }
  report('Launch to VaR on the Overview', median(own), 's', { atMost: 2 });
  report('  over the launch of an empty Electron window', median(own) / median(empty), '×');
}

async function tour(app) {
  const times = [];
  for (const screen of SCREENS) {
    times.push(await screenSeconds(app, screen));
    await app.settle();
    await pause(500);
  }
  return times;
}

async function timeScreens({ path }) {
  const visits = { first: [], again: [] };
  for (let launch = 0; launch < LAUNCHES; launch++) {
    await using app = await openInElectron(path);
    await pause(READING_MS);
    visits.first.push(await tour(app));
    visits.again.push(await tour(app));
  }
  for (const [visit, tours] of Object.entries(visits)) {
    SCREENS.forEach((screen, i) =>
      report(`${screen}, ${visit}`, median(tours.map((times) => times[i])), 's', { atMost: 0.3 }),
    );
  }
  for (const screen of ['Portfolios', 'Reports']) {
    await using app = await openInElectron(path);
    report(`${screen}, straight after launch`, await screenSeconds(app, screen), 's');
  }
}

async function timeJobs({ path }) {
  await using app = await openInElectron(path);
  const { page } = app;
  using memory = await watchMemory(app);
  await pause(READING_MS);
  await tour(app);
  report("Peak memory over all the screens, all of Electron's processes", memory.peak(), 'MB', { atMost: 1024 });

  const stalls = await watchStalls(app);
  const request = (method: string, body: object) =>
    page.evaluate(
      async ([name, json]) => (await window.cantilever.request(name, json)).slice(0, 200),
      [method, JSON.stringify(body)],
    );
  const risk = await seconds(() => request('risk.run', { portfolioId: 1, asOf: '2024-06-27' }));
  report('Risk run of 10,000 positions in 30 markets', risk, 's');
  await pause(READING_MS);

  const backtest = request('backtests.run', { portfolioId: 2 });
  await pause(3000);
  // Playwright's own search for the button would be the longest stall.
  const click = () => page.evaluate(() => document.querySelector('.job button').click());
  report('Cancel a backtest', await seconds(() => Promise.all([backtest, click()])), 's', { atMost: 1 });

  const longest = await stalls();
  report('Longest stall of the main process during those jobs', longest.main, 's', { atMost: 0.1 });
  report('Longest stall of the window meanwhile', longest.window, 's', { atMost: 0.1 });
  report('Peak memory with those jobs', memory.peak(), 'MB', { atMost: 1024 });

  await app.go('Risk');
  for (const tab of await page.getByRole('tab').all()) {
    await tab.click();
    await app.settle();
  }
  report('Peak memory with every tab of Risk as well', memory.peak(), 'MB', { atMost: 1024 });
}

if (HAS_DESKTOP) {
  using workspace = testWorkspace();
  await fillLargeWorkspace(workspace);
  workspace.db.pragma('wal_checkpoint(TRUNCATE)');
  report('Size of the workspace', statSync(workspace.path).size / 2 ** 20, 'MB');
  await timeLaunch(workspace);
  await timeScreens(workspace);
  await timeJobs(workspace);
} else console.log('Skipped: it needs Electron and a display. Use xvfb-run where there is no screen.');
