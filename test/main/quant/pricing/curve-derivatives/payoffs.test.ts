import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { normalCdf, normalDensity } from '../../../../../main/quant/numerics/distributions.ts';
import { seededRandom } from '../../../../../main/quant/numerics/random.ts';
import { mean } from '../../../../../main/quant/numerics/statistics.ts';
import { atExpiry } from '../../../../../main/quant/pricing/curve-derivatives/at-expiry.ts';
import { scaleVolatilities } from '../../../../../main/quant/pricing/curve-derivatives/factor-noise.ts';
import { simulate, withRule } from '../../../../../main/quant/pricing/curve-derivatives/monte-carlo.ts';
import { outlookOf } from '../../../../../main/quant/pricing/curve-derivatives/outlook.ts';
import { PAYOFFS } from '../../../../../main/quant/pricing/curve-derivatives/payoffs/index.ts';
import { valueWithSensitivities } from '../../../../../main/quant/pricing/curve-derivatives/valuation.ts';
import { isWeekday } from '../../../../../shared/domain/dates.ts';
import { PAYOFF_IDS } from '../../../../../shared/domain/pricer/trade.ts';
import { noProgress } from '../../../../../shared/domain/progress.ts';
import { standardDeviation } from '../../../../support/statistics.ts';
import { anyMarket, dealOf, TODAY, valueOf, VOLATILITIES } from './deals.ts';

const forwardOf = (market) => atExpiry(outlookOf(dealOf({}, market))).mean.future;
function deviationOf(market) {
  const { variance, future } = atExpiry(outlookOf(dealOf({}, market)));
  return Math.sqrt(variance(future));
}
const discountOf = ({ expiry }) => Math.exp((-0.03 * (expiry - TODAY)) / 365);

describe('the European option', () => {
  it('meets the figures of SciPy and QuantLib', () => {
    const law = atExpiry(outlookOf(dealOf()));
    expect(law.mean.future).toBeCloseTo(61.875, 12);
    expect(law.variance(law.future)).toBeCloseTo(19.469141, 6);
    expect(valueOf(dealOf()).value).toBeCloseTo(1.673206, 6);
  });

  it('has the sensitivities of Bachelier’s formula', () => {
    const { sensitivities } = valueWithSensitivities(dealOf(), { paths: 1000, seed: 1 }, noProgress);
    const [deviation, discount] = [Math.sqrt(19.469141), Math.exp(-0.015)];
    const moneyness = (61.875 - 62) / deviation;
    const delta = discount * normalCdf(moneyness);
    expect(sensitivities.delta).toBeCloseTo(delta, 6);
    expect(sensitivities.slope).toBeCloseTo(0.75 * delta, 6);
    expect(sensitivities.curvature).toBeCloseTo(0.75 ** 2 * delta, 6);
    expect(sensitivities.gamma).toBeCloseTo((discount * normalDensity(moneyness)) / deviation, 5);
    expect(sensitivities.vega).toBeCloseTo(0.01 * discount * deviation * normalDensity(moneyness), 7);
    const dayShorter = dealOf(
      { strike: 62 - 61.875 },
      { expiry: TODAY + 181.5, delivery: TODAY + 272.75, factors: { level: 0, slope: 0, curvature: 0 } },
    );
    expect(sensitivities.theta).toBeCloseTo(valueOf(dayShorter).value - 1.673206, 6);
  });
});

describe('closed forms', () => {
  const cases = [
    { payoff: 'european', side: 'put' },
    { payoff: 'asian', average: 'future' },
    { payoff: 'asian', average: 'spot', side: 'put' },
    { payoff: 'contango-conditional' },
    { payoff: 'contango-conditional', side: 'put', regime: 'backwardation' },
    { payoff: 'slope-switch' },
    { payoff: 'curvature-floor' },
  ];
  it.each(cases)('agree with simulation: %o', async (terms) => {
    const agrees = (market, offset) => {
      const deal = dealOf({ ...terms, strike: forwardOf(market) + (offset * deviationOf(market)) / 2 }, market);
      const [simulated] = simulate(PAYOFFS[terms.payoff], [outlookOf(deal)], { paths: 6000, seed: 3 }, noProgress);
      expect(Math.abs(simulated.value - valueOf(deal).value)).toBeLessThan(4 * simulated.standardError + 1e-3);
    };
    await fc.assert(fc.property(anyMarket, fc.integer({ min: -1, max: 1 }), agrees), { numRuns: 20 });
  });

  it('obey put–call parity', async () => {
    const parity = (market, payoff, strike) => {
      const price = (side) => valueOf(dealOf({ payoff, side, strike }, market)).value;
      expect(price('call') - price('put')).toBeCloseTo(discountOf(market) * (forwardOf(market) - strike), 9);
    };
    await fc.assert(
      fc.property(anyMarket, fc.constantFrom('european', 'asian'), fc.integer({ min: -30, max: 110 }), parity),
    );
  });

  it('split a European option between contango and backwardation', async () => {
    const splits = (market, side) => {
      const price = (terms) => valueOf(dealOf({ side, strike: forwardOf(market) + 1, ...terms }, market)).value;
      const conditional = (regime) => price({ payoff: 'contango-conditional', regime });
      expect(conditional('contango') + conditional('backwardation')).toBeCloseTo(price({}), 8);
    };
    await fc.assert(fc.property(anyMarket, fc.constantFrom('call', 'put'), splits));
  });

  it('hold where the slope and the future move as one', () => {
    const volatilities = { ...VOLATILITIES, level: 0, curvature: 0 };
    const deal = dealOf({ payoff: 'contango-conditional' }, { volatilities, delivery: TODAY + 20_000 });
    const [simulated] = simulate(
      PAYOFFS['contango-conditional'],
      [outlookOf(deal)],
      { paths: 20_000, seed: 1 },
      noProgress,
    );
    expect(Math.abs(simulated.value - valueOf(deal).value)).toBeLessThan(4 * simulated.standardError + 1e-3);
  });
});

describe('every payoff', () => {
  const SHORT = { expiry: TODAY + 30, delivery: TODAY + 395, factors: { level: 60, slope: 0.6, curvature: -0.4 } };

  /** The paper's dynamics by Euler's scheme on the factors themselves, and its payoffs as printed. */
  function fromThePaper(random) {
    const sample = [];
    let [spot, slope, curvature] = [60, 0.6, -0.4];
    const step = 1 / 365 / 2;
    for (let day = TODAY + 1; day <= SHORT.expiry; day++) {
      for (let i = 0; i < 2; i++) {
        const [a, b, c] = [random.normal(), random.normal(), random.normal()].map((z) => z * Math.sqrt(step));
        spot += slope * step + 8 * a;
        slope += 2 * curvature * step + 6 * (-0.8 * a + 0.6 * b);
        curvature += 3 * (0.6 * a - 0.7 * b + Math.sqrt(0.15) * c);
      }
      const left = (SHORT.delivery - day) / 365;
      const future = spot + slope * left + curvature * left ** 2;
      if (isWeekday(day)) sample.push({ spot, slope, curvature, left, future, day });
    }
    const end = sample.at(-1);
    const best = (read) => Math.max(...sample.map(read));
    const turn = sample.find((point) => point.slope < 0);
    const along = Array.from({ length: 201 }, (_, i) => spot + slope * (i / 200) + curvature * (i / 200) ** 2);
    const call = (price) => Math.max(price - 60, 0);
    return {
      european: call(end.future),
      asian: call(mean(sample.map((point) => point.future))),
      'contango-conditional': slope > 0 ? call(end.future) : 0,
      'slope-switch': slope < 0 ? end.future : spot,
      'curvature-floor': curvature > 0 ? end.future : spot + slope,
      'lookback-line': Math.max(best((point) => point.spot + point.slope * point.left) - end.future, 0),
      'lookback-factors': best((p) => p.spot) + best((p) => p.slope) + best((p) => p.curvature) - end.future,
      'lookback-slope':
        spot +
        Math.max(
          best((point) => point.slope),
          1.5,
        ) +
        curvature,
      lookforward: Math.max(...along) - end.future,
      // Over so few days, exercising early gains next to nothing.
      'american-slope-optimal': turn ? call(end.future) : 0,
      'american-slope': turn ? (call(turn.future) * discountOf({ expiry: turn.day })) / discountOf(SHORT) : 0,
    };
  }
  const random = seededRandom(7);
  const samples = Array.from({ length: 12_000 }, () => fromThePaper(random));

  it.each(PAYOFF_IDS)('%s agrees with a plain simulation of the paper’s equations', (payoff) => {
    const paid = samples.map((sample) => discountOf(SHORT) * sample[payoff]);
    const ours = valueOf(dealOf({ payoff, strike: 60, slopeFloor: 1.5 }, SHORT), 20_000);
    const error = Math.hypot(standardDeviation(paid) / Math.sqrt(paid.length), ours.standardError ?? 0);
    expect(Math.abs(ours.value - mean(paid))).toBeLessThan(3.5 * error);
  });

  it.each(PAYOFF_IDS)('%s is worth its payoff on the expected path when nothing moves', (payoff) => {
    const deal = dealOf({ payoff, strike: 59 }, { ...SHORT, volatilities: scaleVolatilities(VOLATILITIES, 0) });
    const outlook = outlookOf(deal);
    const { value, sensitivities } = valueWithSensitivities(deal, { paths: 1000, seed: 1 }, noProgress);
    expect(value).toBeCloseTo(withRule(PAYOFFS[payoff], outlook, 1).onPath(outlook)(outlook.expected), 10);
    expect(Object.values(sensitivities).every(Number.isFinite)).toBe(true);
  });
});

it('finds the best delivery of a lookforward between the kinks of a seasonal curve', () => {
  const kinks = [TODAY + 200, TODAY + 230, TODAY + 260];
  const price = (day) => 60 + Math.max(5 - Math.abs(day - kinks[1]) / 6, 0);
  const curve = { day: TODAY, slope: 0, curvature: 0, kinks, price };
  const still = { curve, volatilities: scaleVolatilities(VOLATILITIES, 0), rates: () => 0 };
  expect(valueOf(dealOf({ payoff: 'lookforward' }, still)).value).toBeCloseTo(5, 9);
});
