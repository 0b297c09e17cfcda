import { curveAt, indexOnOrBefore } from '../../main/quant/market/history.ts';
import { fitQuadratic } from '../../main/quant/market/quadratic-curve.ts';
import { sum } from '../../main/quant/numerics/statistics.ts';
import { backtest } from '../../main/quant/risk/backtest/index.ts';
import { fitGarch } from '../../main/quant/risk/garch/fit.ts';
import { saveMarket } from '../../main/store/markets.ts';
import { createPortfolio } from '../../main/store/portfolios.ts';
import { storeHistory } from '../../main/store/quotes.ts';
import { backtestSettings } from '../../shared/domain/backtests/settings.ts';
import { toDay } from '../../shared/domain/dates.ts';
import { standardPortfolio } from '../../shared/domain/portfolios/portfolio.ts';
import { commandLine } from '../support/cli.ts';
import { marketDataOf } from '../support/markets.ts';
import { dataRows, referenceHistory } from '../support/reference-data.ts';
import { testWorkspace } from '../support/workspace.ts';
import { median, peakMegabytes, report, runPeer, seconds } from './measure.ts';

const peerSeconds = () => runPeer('Rscript', 'garch_fgarch.R').secondsPerFit;
const secondsPerFit = peerSeconds();
report('fGarch: one AR(1)-GARCH(1,1) fit to 250 days', 1000 * secondsPerFit, 'ms');

// The peer's own work: returns of the sixth WTI nearby, each regressed on the one before.
const prices = dataRows('wti-daily-2007-2025-nearby.csv').flatMap((row) => (row[6] ? Number(row[6]) : []));
const returns = Float64Array.from(prices.slice(1), (price, day) => 100 * Math.log(price / prices[day]));
const windows = Array.from({ length: 40 }, (_, place) => returns.subarray(100 * place, 100 * place + 250));
const fit =
  (await seconds(() => windows.map((days) => fitGarch(days.subarray(1), days.subarray(0, -1))), 51)) / windows.length;
report('The same fit here', 1e6 * fit, 'µs');
report('Speed of a fit over fGarch’s', secondsPerFit / fit, 'times', { atLeast: 100 });

const wti = referenceHistory('wti');
const settings = backtestSettings.parse({
  from: '2008-01-02',
  to: '2025-08-29',
  schemes: ['EP250', 'ND250', 'MRGN', 'MRGEP', 'HS250'],
});

/** Through the command, so that the time includes starting, reading the prices and saving the run. */
async function timeCommand() {
  using workspace = testWorkspace();
  saveMarket(workspace.db, wti.market);
  storeHistory(workspace.db, wti, { name: 'WTI', importedAt: workspace.context.now() });
  createPortfolio(workspace.db, 'Crude', standardPortfolio('CL'));
  const { json } = commandLine(workspace.path);
  const flags = ['--scheme', settings.schemes.join(), '--from', settings.from, '--to', settings.to];
  const whole = await seconds(() => json('backtest', '--portfolio', 'Crude', ...flags));
  return { whole, dates: json('runs', 'show', '1').result.daily.dates };
}

// The two alternate, so that a busy moment slows both.
const pairs = [];
for (let pair = 0; pair < 3; pair++) pairs.push({ ...(await timeCommand()), peer: peerSeconds() });
const [{ dates }] = pairs;
const whole = median(pairs.map((pair) => pair.whole));
const speed = median(pairs.map((pair) => pair.peer / pair.whole));
// Each day has one fit for each contract of its quadratic curve, which the two GARCH schemes share.
const fits = sum(
  dates
    .map((date) => fitQuadratic(curveAt(wti, indexOnOrBefore(wti, toDay(date)))))
    .map(({ first, end }) => end - first),
);
report(`Backtest five schemes on ${dates.length} days of WTI, with ${fits} GARCH fits, on all cores`, whole, 's');
report('Its speed over that of fGarch on those fits alone', fits * speed, 'times', { atLeast: 300 });
const oneThread = await seconds(() => backtest(standardPortfolio('CL'), marketDataOf([wti]), settings));
report('The same on one thread', (fits * secondsPerFit) / oneThread, 'times', { atLeast: 100 });
report('Its peak memory', peakMegabytes(), 'MB', { atMost: 500 });
