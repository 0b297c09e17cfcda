import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { marketDataUpTo } from '../../../../main/quant/market/market-data.ts';
import { calibrate } from '../../../../main/quant/models/calibrate.ts';
import { curveModel } from '../../../../main/quant/models/curve-model.ts';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { covariance } from '../../../../main/quant/numerics/statistics.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { realisedPnl } from '../../../../main/quant/risk/backtest/walk.ts';
import { measuresOf } from '../../../../main/quant/risk/measures.ts';
import { forecast, revalue } from '../../../../main/quant/risk/schemes/index.ts';
import { normalShocks } from '../../../../main/quant/risk/schemes/normal-shocks.ts';
import { checkTableSize } from '../../../../main/quant/risk/schemes/resampling.ts';
import { addWeekdays, toDay, toIso } from '../../../../shared/domain/dates.ts';
import { calibrationSettings } from '../../../../shared/domain/models/calibration.ts';
import { standardPortfolio, tenorForwards } from '../../../../shared/domain/portfolios/portfolio.ts';
import { NO_RATES } from '../../../../shared/domain/rates.ts';
import { SCHEME_IDS, schemeSettings, STANDARD_SCHEMES } from '../../../../shared/domain/schemes.ts';
import { withQuotes } from '../../../support/histories.ts';
import { marketDataOf, testMarket } from '../../../support/markets.ts';
import { warningsOf } from '../../../support/notices.ts';
import { DAYS, expiryOf, future, madeHistory, option, wanderingHistory } from '../../../support/risk.ts';
import { standardDeviation } from '../../../support/statistics.ts';

const history = wanderingHistory();
const TODAY = DAYS.at(-1);
const forward = (days: number, units = 1000, market = 'CL') => tenorForwards(market, [{ days, units }]);

const fitted = (prices, to = DAYS[60]) =>
  curveModel(
    calibrate(prices, NO_RATES, calibrationSettings.parse({ model: 'schwartz-smith', starts: 1, to: toIso(to) })),
    'test',
  );
const model = fitted(history);

/** A forecast with few draws. The calibrations, numbered from 1, are those that MODEL uses. */
function run(histories, positions, scheme, { asOf = TODAY, models = [model], ...settings } = {}) {
  const calibrations = new Map(models.map((each, place) => [place + 1, each]));
  const data = { ...marketDataOf(histories), calibrations };
  const book = pricePortfolio(positions, data, asOf);
  const parsed = schemeSettings.parse({ draws: 400, calibrations: [...calibrations.keys()], ...settings });
  const made = forecast(book, scheme, parsed);
  return { ...made, ...measuresOf(made.pnl, 0.95), warnings: warningsOf(made.scenarios).join(' '), data, book };
}

describe.each(SCHEME_IDS)('%s', (scheme) => {
  const mixed = [...standardPortfolio('CL'), future('2024-12', -2), option('2025-01', 3, 80)];

  it('changes no forecast when prices after the as-of date change', async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 270, max: 390 }),
        fc.constantFrom(1, 5),
        fc.nat(),
        async (place, horizon, seed) => {
          const asOf = DAYS[place];
          const random = seededRandom(seed);
          const altered = withQuotes(history, (quote) =>
            quote.day <= asOf
              ? quote
              : random.uniform() < 0.2
                ? []
                : { ...quote, settle: quote.settle * (0.5 + random.uniform()) },
          );
          const forecastOn = (prices) => run([prices], mixed, scheme, { asOf, horizon, recalibrateEvery: 1 }).pnl;
          expect(forecastOn(altered)).toEqual(forecastOn(history));
        },
      ),
      { numRuns: 3 },
    );
  });

  it.each([1, 10])('scales with the book over %i days', (horizon) => {
    const tripled = mixed.map((held) => ({ ...held, quantity: 3 * held.quantity }));
    const [one, three] = [mixed, tripled].map((positions) => run([history], positions, scheme, { horizon }));
    expect(three.var / one.var).toBeCloseTo(3, 4);
  });

  it('finds the 2% daily volatility that the prices were made with, and its growth over ten days', () => {
    const [day, tenDays] = [1, 10].map((horizon) => run([history], forward(90), scheme, { horizon, draws: 2000 }));
    const deviation = standardDeviation(day.pnl);
    expect(Math.abs(deviation / (0.02 * 1000 * day.book.today[0]) - 1)).toBeLessThan(0.25);
    expect(Math.abs(standardDeviation(tenDays.pnl) / deviation / Math.sqrt(10) - 1)).toBeLessThan(0.25);
  });

  it('stops the risk of a position when it delivers', () => {
    const [short, long] = [4, 90].map((days) =>
      standardDeviation(run([history], forward(days), scheme, { horizon: 16 }).pnl),
    );
    expect(Math.abs(short / long - Math.sqrt(4 / 16))).toBeLessThan(0.12);
  });

  it.each([1, 5])('carries the same %i-day scenarios to other deliveries', (horizon) => {
    const { scenarios, pnl, data } = run([history], forward(90), scheme, { horizon });
    const wider = pricePortfolio([...forward(90), ...forward(2, 0), ...forward(370, 0)], data, TODAY);
    expect([...revalue(wider, scenarios)]).toEqual([...pnl].map((value) => expect.closeTo(value, 6)));
  });

  it('keeps two markets joint across their different holidays', () => {
    const closed = (prices, every: number) =>
      withQuotes(prices, (quote) => (quote.day % every === 5 && quote.day < TODAY ? [] : quote));
    const twin = { ...history, market: testMarket({ id: 'HO', quotedIn: 'major' }) };
    const histories = [closed(history, 23), closed(twin, 31)];
    const settings = { models: [model, { ...model, market: 'HO' }] };
    const hedged = run(histories, [...forward(90), ...forward(90, -1000, 'HO')], scheme, settings);
    expect(Math.abs(hedged.var)).toBeLessThan(0.15 * run(histories, forward(90), scheme, settings).var);
  });
});

describe.each(STANDARD_SCHEMES)('%s on awkward prices', (scheme) => {
  it('sees no risk in rolls along a steep curve that never moves', () => {
    const still = madeHistory((_, expiry) => 50 + (expiry - DAYS[0]) / 10);
    const { pnl } = run([still], [future('2024-08', 1), future('2025-12', 1)], scheme);
    // The quadratic schemes see the level creep up the curve by 10 cents a calendar day, which ageing takes back.
    expect(Math.max(...pnl.map(Math.abs))).toBeLessThan(/EP250|ND250/.test(scheme) ? 1000 : 1e-6);
  });

  it('leaves a thin day out of the window, and says so', () => {
    const thin = withQuotes(history, (quote) =>
      quote.day === DAYS[350] && quote.expiry > quote.day + 60 ? [] : quote,
    );
    const { warnings, pnl } = run([thin], standardPortfolio('CL'), scheme);
    expect(warnings).toContain(`leaves out 1 day with too few contracts: ${toIso(DAYS[350])}`);
    expect(pnl).toEqual(
      run([withQuotes(history, (quote) => (quote.day === DAYS[350] ? [] : quote))], standardPortfolio('CL'), scheme)
        .pnl,
    );
  });

  it.each([DAYS[390], TODAY])('survives a front contract below zero, and says how', (day) => {
    const front = (quote) => quote.day === day && quote.expiry === toDay('2024-07-01');
    const crashed = withQuotes(history, (quote) => (front(quote) ? { ...quote, settle: -200 } : quote));
    const made = run([crashed], [future('2024-07', 1), ...forward(10)], scheme);
    expect(made.var).toBeGreaterThan(0);
    expect(Math.max(...made.pnl.map(Math.abs))).toBeLessThan(5e6);
    // On the last day that contract has three days to run, so no curve is fitted to it.
    if (day !== TODAY || !/EP250|ND250/.test(scheme)) expect(made.warnings).toMatch(/below zero|not positive/);
  });

  it('names what is missing from a history that is too short', () => {
    expect(() => run([history], forward(90), scheme, { asOf: DAYS[100] })).toThrow(
      /needs 250 daily moves up to .* give 100/,
    );
    expect(run([history], forward(90), scheme, { asOf: DAYS[100], window: 100 }).scenarios.span).toEqual({
      from: DAYS[0],
      to: DAYS[100],
    });
  });

  it('reaches a delivery past the curve through the calibration that extends it', () => {
    const data = { ...marketDataOf([history]), calibrations: new Map([[1, model]]), extensions: new Map([['CL', 1]]) };
    const { pnl } = forecast(pricePortfolio(forward(1300), data, TODAY), scheme, schemeSettings.parse({ draws: 400 }));
    const ratio = standardDeviation(pnl) / standardDeviation(run([history], forward(350), scheme).pnl);
    expect(Math.abs(Math.log(ratio))).toBeLessThan(0.5);
  });
});

describe('FHS', () => {
  function walk(volatility: (place: number) => number, carryOver = 0) {
    const random = seededRandom(3);
    let [level, last] = [80, 0];
    const levels = DAYS.map(
      (_, place) => (level *= Math.exp((last = carryOver * last + volatility(place) * random.normal()))),
    );
    return madeHistory((place) => levels[place]);
  }

  it('notices a storm within days, where plain history does not', () => {
    const [calm, stormy] = [walk(() => 0.01), walk((place) => (place >= 392 ? 0.04 : 0.01))];
    const rise = (scheme) => run([stormy], forward(90), scheme).var / run([calm], forward(90), scheme).var;
    expect(rise('FHS')).toBeGreaterThan(2);
    expect(rise('HS250')).toBeLessThan(1.3);
  });

  it('scales the moves for a straddle as it does for a future', () => {
    const stormy = walk((place) => (place >= 385 ? 0.03 : 0.01));
    const strike = stormy.settles.at(-1) * 1.02;
    const straddle = [option('2025-01', 1, strike), option('2025-01', 1, strike, { right: 'put' })];
    const [convex, linear] = [straddle, forward(90)].map(
      (book) => run([stormy], book, 'FHS').scenarios.sources[200].scale,
    );
    expect(Math.abs(Math.log(convex / linear))).toBeLessThan(0.35);
  });

  it('leans with the latest move when moves carry over, and against it when they reverse', () => {
    for (const carryOver of [0.3, -0.3]) {
      const prices = walk(() => 0.01, carryOver);
      const scaled = (factor: number) =>
        withQuotes(prices, (quote) => (quote.day === TODAY ? { ...quote, settle: quote.settle * factor } : quote));
      const [afterRise, afterFall] = [1.05, 0.95].map((factor) => run([scaled(factor)], forward(90), 'FHS'));
      const lean = ({ pnl }) => pnl.slice().sort()[pnl.length >> 1];
      expect(Math.sign(lean(afterRise) - lean(afterFall))).toBe(Math.sign(carryOver));
    }
  });

  it('foresees the step in a forward’s mark when the contract before it expires', () => {
    const asOf = toDay('2024-05-01');
    const contango = withQuotes(history, (quote) => ({
      ...quote,
      settle: quote.settle / 100 + quote.month - history.months[0],
    }));
    const { pnl, book } = run([contango], forward(5), 'FHS', { asOf });
    const realised = realisedPnl(book, addWeekdays(asOf, 1));
    expect(realised).toBeGreaterThan(700);
    expect(Math.abs(pnl.slice().sort()[pnl.length >> 1] - realised)).toBeLessThan(50);
  });
});

it.each(['MRGN', 'MODEL'])('refuses more draws of %s than memory holds', (scheme) => {
  expect(() => run([history], forward(90), scheme, { draws: 200_000, horizon: 250 })).toThrow(
    'would not fit in memory',
  );
});

it('says how many contracts a quadratic curve lacks', () => {
  const short = withQuotes(history, (quote) => (quote.expiry > quote.day + 50 ? [] : quote));
  expect(() => run([short], forward(5), 'EP250')).toThrow(/has 1 contract with over 3 days to run .* need 3: 2 more/);
});

describe('MODEL', () => {
  it('finds a Friday no riskier than a Thursday', () => {
    const [thursday, friday] = DAYS.slice(-2).map((asOf) =>
      standardDeviation(run([history], forward(90), 'MODEL', { asOf }).pnl),
    );
    expect(Math.abs(friday / thursday - 1)).toBeLessThan(0.15);
  });

  it('refits a calibration that has seen later prices, and says so', () => {
    const { warnings, data } = run([history], forward(90), 'MODEL', {
      asOf: DAYS[300],
      models: [{ ...model, fittedTo: TODAY }],
    });
    expect(warnings).toContain(`fitted afresh to those up to ${toIso(DAYS[250])}`);
    expect(
      run([...marketDataUpTo(data, DAYS[300]).histories.values()], forward(90), 'MODEL', { asOf: DAYS[300] }).warnings,
    ).toBe('');
  });

  it('asks for the calibration of a market that has none', () => {
    expect(() => run([history], forward(90), 'MODEL', { models: [] })).toThrow('calibration of CL, and none was');
    expect(() => run([history], forward(90), 'MODEL', { models: [model, model] })).toThrow('and 2 were chosen');
  });

  it('says when a model of log prices meets a price of zero or less, and only then', () => {
    const codesAt = (settle) => {
      const prices = withQuotes(history, (quote) =>
        quote.day === TODAY && quote.expiry === expiryOf('2024-08') ? { ...quote, settle } : quote,
      );
      return run([prices], [future('2024-08', 1), future('2024-12', 1)], 'MODEL').notices.map(({ code }) => code);
    };
    expect([1, 0].map((settle) => codesAt(settle).includes('no-log-prices'))).toEqual([false, true]);
  });
});

it.each([
  [4, 50],
  [30, 20],
])('draws normal shocks with the covariance of %i series over %i days', (count, days) => {
  const random = seededRandom(1);
  const common = Float64Array.from({ length: days }, () => random.normal());
  const residuals = Array.from({ length: count }, () => common.map((value) => value + random.normal()));
  const request = { portfolio: { data: marketDataOf([]) }, settings: schemeSettings.parse({ draws: 40_000 }) };
  const shocks = normalShocks(
    residuals,
    residuals.map((_, series) => series - 1),
    request,
  );
  for (const [a, b] of [
    [0, 0],
    [0, 3],
    [1, 2],
  ]) {
    expect(covariance(shocks.of(a), shocks.of(b))).toBeCloseTo(covariance(residuals[a], residuals[b]), 1);
  }
});

it.each(['FHS', 'HS250', 'EP250', 'MRGEP'])('%s gives the same P&L when prices are quoted in thousands', (scheme) => {
  const inThousands = withQuotes(history, (quote) => ({ ...quote, settle: quote.settle / 1000 }));
  const book = (size) => [future('2024-12', 3 * size), future('2025-03', -size)];
  expect([...run([inThousands], book(1000), scheme).pnl]).toEqual(
    [...run([history], book(1), scheme).pnl].map((gain) => expect.closeTo(gain, 0)),
  );
});

it.each(['ND250', 'MRGN'])('%s gives a spread between contracts almost the same VaR with any seed', (scheme) => {
  const spread = [...forward(100), ...forward(140, -1000)];
  const figures = [1, 2, 3, 4, 5, 6].map((seed) => run([history], spread, scheme, { seed, draws: 2000 }).var);
  // Plain draws would give the 95% quantile an error of 2.9%.
  expect(standardDeviation(figures) / figures[0]).toBeLessThan(0.01);
});

it('refuses paths that would not fit in memory, and takes as many as it then suggests', () => {
  const markets = [history, wanderingHistory('HO', 2)];
  const book = [future('2025-09', 1), future('2025-09', 1, { market: 'HO' })];
  expect(() => run(markets, book, 'FHS', { draws: 200_000, horizon: 250 })).toThrow(
    expect.objectContaining({ code: 'too-large', remedy: expect.stringContaining('140,000 draws') }),
  );
  expect(() => checkTableSize(140_000, 2 * 250)).not.toThrow();
});
