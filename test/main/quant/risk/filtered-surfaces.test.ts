import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { dot, mean } from '../../../../main/quant/numerics/statistics.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { forecast } from '../../../../main/quant/risk/schemes/index.ts';
import { schemeSettings } from '../../../../shared/domain/schemes.ts';
import { marketDataOf } from '../../../support/markets.ts';
import { DAYS, madeHistory, option } from '../../../support/risk.ts';
import { standardDeviation } from '../../../support/statistics.ts';

const [LEVEL_STEP, QUIET_NOISE, NOISE] = [0.02, 0.004, 0.04];
const [LOW, HIGH] = [50 / 1.1, 55];
const LATELY = [...DAYS.keys()].slice(270, 310);

/** Of one size, so that the filters' estimates have little noise of their own. */
function signs(seed: number) {
  const random = seededRandom(seed);
  return DAYS.map(() => (random.uniform() < 0.5 ? -1 : 1));
}
const walked = (steps, start: number, size: number) => steps.map((step) => (start += size * step));

function marketOf(history, levels, skews, days = DAYS) {
  const smiles = days.map((day, i) => {
    const values = [-1, 0, 1].map((side) => 0.3 * Math.exp(levels[i] + side * skews[i]));
    return { day, term: '6M', expiry: day + 182, moneyness: [1 / 1.1, 1, 1.1], values };
  });
  return {
    ...marketDataOf([history]),
    surfaces: new Map([['CL', { own: { market: 'CL', currency: 'USD', smiles } }]]),
  };
}

const calls = (lots: number, strike: number) => option('2025-01', lots, strike, { volatility: { kind: 'surface' } });

function scenariosOf(positions, market, index: number) {
  const portfolio = pricePortfolio(positions, market, DAYS[index]);
  const { scenarios, pnl } = forecast(portfolio, 'FHS', schemeSettings.parse({}));
  const paths = scenarios.pathsOf(portfolio);
  const logs = Array.from({ length: scenarios.count }, (_, i) => paths.at(i, 1).map(Math.log));
  const logsOf = (isIt) => logs.map((at) => at[portfolio.factors.findIndex(isIt)]);
  return { pnl, logsOf };
}

const still = madeHistory(() => 50);
const skews = signs(8).map((sign, i) => sign * (i < 200 ? QUIET_NOISE : NOISE));

function changesOf(market, index: number) {
  const { logsOf } = scenariosOf([calls(-50, LOW), calls(50, HIGH)], market, index);
  const [low, high] = [LOW, HIGH].map((strike) => logsOf(({ struck }) => struck?.strike === strike));
  return { levels: low.map((one, i) => (high[i] + one) / 2), skews: low.map((one, i) => (high[i] - one) / 2) };
}

/** The mean share of the latest change in a series that the scenarios take back. */
function shareUndone(market, series, part: 'levels' | 'skews') {
  const moved = LATELY.filter((i) => series[i] !== series[i - 1]);
  return mean(moved.map((i) => -mean(changesOf(market, i)[part]) / (series[i] - series[i - 1])));
}

describe('FHS on a surface whose skew is noise that has lately grown', () => {
  const market = marketOf(still, walked(signs(9), 0, LEVEL_STEP), skews);

  it('leaves the level’s moves their size', () => {
    expect(Math.abs(standardDeviation(changesOf(market, 300).levels) / LEVEL_STEP - 1)).toBeLessThan(0.1);
  });

  it('expects half of the latest change in skew to be undone, and leaves only the rest to chance', () => {
    expect(shareUndone(market, skews, 'skews')).toBeCloseTo(0.5, 1);
    // A change of independent noise has twice its variance, and the latest change foretells a quarter of that.
    const spreads = LATELY.map((i) => standardDeviation(changesOf(market, i).skews));
    expect(Math.abs(mean(spreads) / (NOISE * Math.sqrt(2 * 0.75)) - 1)).toBeLessThan(0.1);
  });

  it('is not swayed by a strike at which next to nothing is held', () => {
    const [alone, both] = [[], [calls(1e-9, HIGH)]].map((more) => scenariosOf([calls(50, LOW), ...more], market, 300));
    expect([...both.pnl]).toEqual(Array.from(alone.pnl, (pnl) => expect.closeTo(pnl, 0)));
  });
});

// The shape of the earlier moves is then scaled up thousands of times, and none of that may reach their level.
it.each([0, 1e-7])('FHS leaves the level’s moves their size when a skew of %d has just come alive', (before) => {
  const alive = signs(8).map((sign, i) => sign * (i < 298 ? before : NOISE));
  const { levels } = changesOf(marketOf(still, walked(signs(9), 0, LEVEL_STEP), alive), 300);
  expect(Math.abs(standardDeviation(levels) / LEVEL_STEP - 1)).toBeLessThan(0.1);
});

it('FHS expects noise in the level to be undone, though the skew wanders', () => {
  const levels = signs(10).map((sign) => sign * NOISE);
  const market = marketOf(still, levels, walked(signs(11), 0, QUIET_NOISE));
  // Changes of independent noise have a correlation of −0.5 from day to day, and this sample has its own.
  const changes = levels.slice(1, 290).map((level, i) => level - levels[i]);
  const correlation = dot(changes.slice(1), changes.slice(0, -1)) / dot(changes, changes);
  expect(shareUndone(market, levels, 'levels')).toBeCloseTo(-correlation, 1);
});

it('FHS slides an option along today’s smile when the surface has no history', () => {
  // Price changes of one size leave realised volatility still.
  const prices = walked(signs(12), 50, 0.2);
  const market = marketOf(
    madeHistory((place) => prices[place]),
    [0],
    [-0.1],
    DAYS.slice(-1),
  );
  const { logsOf } = scenariosOf([calls(1, prices.at(-1))], market, DAYS.length - 1);
  const [price, volatility] = ['price', 'volatility'].map((wanted) => {
    const logs = logsOf(({ kind }) => kind === wanted);
    return logs.map((log) => log - mean(logs));
  });
  // Volatility rises by 0.1 in logs as the strike falls by a factor of 1.1 against the price.
  expect(dot(price, volatility) / dot(price, price)).toBeCloseTo(0.1 / Math.log(1.1), 1);
});
