import { observedPath } from '../../main/quant/factors/index.ts';
import { calibrate } from '../../main/quant/models/calibrate.ts';
import { curveModel } from '../../main/quant/models/curve-model.ts';
import { pricePortfolio } from '../../main/quant/pricing/price-portfolio.ts';
import { LEAST_SHARE } from '../../main/quant/risk/cross-check.ts';
import { measure } from '../../main/quant/risk/forecast.ts';
import { attemptOr } from '../../shared/domain/attempt.ts';
import { toIso } from '../../shared/domain/dates.ts';
import { calibrationSettings } from '../../shared/domain/models/calibration.ts';
import { noProgress } from '../../shared/domain/progress.ts';
import { NO_RATES } from '../../shared/domain/rates.ts';
import { riskSettings } from '../../shared/domain/risk/settings.ts';
import { SCHEME_IDS } from '../../shared/domain/schemes.ts';
import { onRanks } from '../support/desk-books.ts';
import { marketDataOf } from '../support/markets.ts';
import { referenceHistory } from '../support/reference-data.ts';

// How often a VaR is far below that of FHS, and how often it is then exceeded, for docs/scoreboard.md.

const HISTORIES = ['brent', 'wti1990s', 'heatingOil', 'copper'];
const BOOKS = {
  outrights: [[1], [0, 0, -1]],
  spreads: [
    [1, -1],
    [1, -2, 1],
    [0, 1, 0, 0, -1],
  ],
};
const [FITTED_DAYS, EVERY] = [500, 3];

/** Each scheme's 99% VaR on one day, and the next day's loss. */
function trial(positions, data, day, next) {
  const portfolio = pricePortfolio(positions, data, day);
  const varOf = (scheme) =>
    measure(
      portfolio,
      riskSettings.parse({ scheme, calibrations: [1], draws: 1000, recalibrateEvery: 250 }),
      noProgress,
    ).var;
  const vars = Object.fromEntries(SCHEME_IDS.map((scheme) => [scheme, varOf(scheme)]));
  return { ...vars, loss: -portfolio.pnl(observedPath(portfolio, data, next))[0] };
}

const trials = { outrights: [], spreads: [] };
for (const history of HISTORIES.map(referenceHistory)) {
  const { days, market } = history;
  const fit = calibrate(history, NO_RATES, calibrationSettings.parse({ starts: 1, to: toIso(days[FITTED_DAYS]) }));
  const data = { ...marketDataOf([history]), calibrations: new Map([[1, curveModel(fit, 'bench')]]) };
  for (let day = FITTED_DAYS; day < days.length - 1; day += EVERY) {
    for (const [kind, books] of Object.entries(BOOKS)) {
      for (const lots of books) {
        attemptOr(
          () => trials[kind].push(trial(onRanks(market.id, lots), data, days[day], days[day + 1])),
          () => 0,
        );
      }
    }
  }
}

const share = (some, all) => `${((100 * some.length) / all.length).toFixed(1)}%`;
console.log(
  '| Scheme | Outrights warned of | Exceeded then; otherwise | Spreads warned of | Exceeded then; otherwise |',
);
for (const scheme of SCHEME_IDS.filter((id) => id !== 'FHS')) {
  const isWarned = (one) => one[scheme] < LEAST_SHARE * one.FHS;
  const exceeded = (all) =>
    share(
      all.filter((one) => one.loss > one[scheme]),
      all,
    );
  const cells = Object.values(trials).flatMap((all) => {
    const [warned, rest] = [all.filter(isWarned), all.filter((one) => !isWarned(one))];
    return [share(warned, all), `${exceeded(warned)}; ${exceeded(rest)}`];
  });
  console.log(`| ${[scheme, ...cells].join(' | ')} |`);
}
