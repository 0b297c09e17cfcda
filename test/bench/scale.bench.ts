import assert from 'node:assert';
import { statSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { standardPortfolio } from '../../shared/domain/portfolios/portfolio.ts';
import { commandLine, PROJECT } from '../support/cli.ts';
import { HAS_DESKTOP, openInElectron } from '../support/desktop.ts';
import { fillLargeWorkspace } from '../support/large-workspace.ts';
import { CHROMIUM, openInChromium } from '../support/window.ts';
import { testWorkspace } from '../support/workspace.ts';
import {
  launchSeconds,
  screenSeconds,
  watchHeadline,
  watchMemory,
  watchStalls,
  writeEmptyApp,
} from './desktop-probes.ts';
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

const reportCharts = ({ page }) => page.locator('iframe[srcdoc*="<path"][aria-busy="false"]').waitFor();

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
    const [times, charts] = [[], []];
    for (let launch = 0; launch < LAUNCHES; launch++) {
      await using app = await openInElectron(path);
      times.push(await screenSeconds(app, screen));
      if (screen === 'Reports') charts.push(times.at(-1) + (await seconds(() => reportCharts(app))));
    }
    report(`${screen}, straight after launch`, median(times), 's', { atMost: 0.6 });
    if (charts.length > 0) report('  until the report has its charts too', median(charts), 's');
  }
}

const request = ({ page }, method: string, body: object) =>
  page.evaluate(
    async ([name, json]) => {
      const outcome = await window.cantilever.request(name, json);
      if (!/^\{"ok":true|"cancelled"/.test(outcome)) throw new Error(outcome);
    },
    [method, JSON.stringify(body)],
  );

const riskSeconds = (app, asOf: string) => seconds(() => request(app, 'risk.run', { portfolioId: 1, asOf }));

/** Makes a risk run of a date that has none saved, and gives the seconds that Cancel takes on a backtest. */
async function runJobs(app, asOf: string) {
  await riskSeconds(app, asOf);
  await pause(READING_MS);
  const backtest = request(app, 'backtests.run', { portfolioId: 2 });
  await pause(3000);
  // Playwright's own search for the button would be the longest stall.
  const click = () => app.page.evaluate(() => document.querySelector('.job button').click());
  return seconds(() => Promise.all([backtest, click()]));
}

/** Gives a figure of each of some launches, one for each date, in which `measure` follows a tour of the screens. */
async function inLaunches(path: string, dates: string[], measure, open = openInElectron) {
  const launches = [];
  for (const asOf of dates) {
    await using app = await open(path);
    await tour(app);
    launches.push(await measure(app, asOf));
  }
  return (figure) => launches.map((launch) => launch[figure]);
}

async function timeRiskRuns({ path }) {
  async function measure(app, asOf: string) {
    const headline = await watchHeadline(app);
    return { risk: await riskSeconds(app, asOf), headline: await headline() };
  }
  const alone = await inLaunches(path, ['2024-06-03', '2024-06-06', '2024-06-11'], measure);
  const following = await inLaunches(path, ['2024-06-04', '2024-06-07', '2024-06-12'], measure);
  report('Risk run of 10,000 positions in 30 markets', median(alone('risk')), 's', { atMost: 4 });
  report('  on the day after another', median(following('risk')), 's', { atMost: 4 });
  report('  until its VaR is shown', median([...alone('headline'), ...following('headline')]), 's');
}

/** Apart from the timed runs, which the watching would slow. */
async function timeStalls({ path }) {
  const dates = ['2024-04-08', '2024-04-09', '2024-04-11', '2024-04-12', '2024-04-16', '2024-04-17'];
  const all = await inLaunches(path, dates, async (app, asOf) => {
    const stalls = await watchStalls(app);
    return { cancel: await runJobs(app, asOf), ...(await stalls()) };
  });
  report('Cancel a backtest', Math.max(...all('cancel')), 's', { atMost: 1 });
  report('Longest stall of the main process during those jobs', Math.max(...all('main')), 's', { atMost: 0.1 });
  report('Longest stall of the window meanwhile', Math.max(...all('window')), 's', { atMost: 0.1 });
}

/** The same workstation and threads on Node, whose V8 is near the app's. That of the tests' Electron is far older. */
async function timeInBrowserHost({ path }) {
  const measure = async ({ server }, asOf: string) => ({
    risk: await seconds(async () => assert((await server.request('risk.run', { portfolioId: 1, asOf })).ok)),
  });
  const timed = async (dates: string[]) => median((await inLaunches(path, dates, measure, openInChromium))('risk'));
  const alone = await timed(['2024-03-04', '2024-03-07', '2024-03-12']);
  report('That risk run in the browser host', alone, 's', { atMost: 4 });
  report('  on the day after another', await timed(['2024-03-05', '2024-03-08', '2024-03-13']), 's', { atMost: 4 });
}

async function timeCommands({ path }) {
  // With no scheme named, the command would go on to compare them all.
  const command = ['var', '--portfolio', 'Large', '--scheme', 'FHS', '--as-of'];
  const timed = async (dates: string[]) => {
    const times = [];
    for (const asOf of dates) times.push(await seconds(() => commandLine(path).json(...command, asOf)));
    return median(times);
  };
  report('That risk run as a command', await timed(['2024-05-06', '2024-05-09', '2024-05-14']), 's', { atMost: 4 });
  report('  on the day after another', await timed(['2024-05-07', '2024-05-10', '2024-05-15']), 's', { atMost: 4 });
}

/** What a risk run saves to spare the next is of no use once prices have changed. */
async function timeWithNothingSaved({ path, db }) {
  db.exec('DELETE FROM derived; DELETE FROM valuations');
  await using app = await openInElectron(path);
  report('Portfolios, straight after launch, with no valuation saved', await screenSeconds(app, 'Portfolios'), 's');
  await pause(READING_MS);
  const risk = await riskSeconds(app, '2024-06-24');
  report('The first risk run after new prices in every market', risk, 's');
}

/** In a launch of its own, because reading a process's memory can hold it up. */
async function weigh({ path }) {
  await using app = await openInElectron(path);
  using memory = await watchMemory(app);
  const reportPeak = (when) => report(`Peak memory ${when}`, memory.peak(), 'MB', { atMost: 1024 });
  await pause(READING_MS);
  await tour(app);
  reportPeak('over all the screens');
  await runJobs(app, '2024-06-21');
  reportPeak('with those jobs');
  await app.go('Risk');
  for (const tab of await app.page.getByRole('tab').all()) {
    await tab.click();
    await app.settle();
  }
  await request(app, 'risk.whatIf', { portfolioId: 1, trades: standardPortfolio('CL') });
  reportPeak('with every tab of Risk and a what-if as well');
}

if (HAS_DESKTOP) {
  using workspace = testWorkspace();
  await fillLargeWorkspace(workspace);
  workspace.db.pragma('wal_checkpoint(TRUNCATE)');
  report('Size of the workspace', statSync(workspace.path).size / 2 ** 20, 'MB');
  await timeLaunch(workspace);
  await timeScreens(workspace);
  await timeRiskRuns(workspace);
  await timeStalls(workspace);
  if (CHROMIUM) await timeInBrowserHost(workspace);
  await timeCommands(workspace);
  await weigh(workspace);
  await timeWithNothingSaved(workspace);
} else console.log('Skipped: it needs Electron and a display. Use xvfb-run where there is no screen.');
