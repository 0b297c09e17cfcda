import { describe, expect, it } from 'vitest';
import { chiSquareTail } from '../../../../main/quant/numerics/distributions.ts';
import { noForecasts, percentileOf, record } from '../../../../main/quant/risk/backtest/record.ts';
import { RecurringNotices } from '../../../../main/quant/risk/backtest/recurring-notices.ts';
import { coverageCells } from '../../../../main/quant/risk/validation/cells.ts';
import { acerbiSzekely, berkowitz, dieboldMariano } from '../../../../main/quant/risk/validation/distribution.ts';
import { durationTest } from '../../../../main/quant/risk/validation/duration.ts';
import { rankSchemes } from '../../../../main/quant/risk/validation/ranking.ts';
import { trafficLight } from '../../../../main/quant/risk/validation/traffic-light.ts';
import { verdictOn } from '../../../../main/quant/risk/validation/verdict.ts';
import { toIso } from '../../../../shared/domain/dates.ts';

const series = (length, value) => Array.from({ length }, (_, day) => value(day));

describe('a verdict', () => {
  const tested = (pValue) => ({ statistic: -Math.log(pValue), pValue });
  const cell = (changes = {}) => ({
    ...{ level: 0.99, tail: 'left', exceedances: 20, expected: 10, repeats: 0, duration: null },
    ...{ kupiec: tested(0.5), independence: tested(0.9), conditionalCoverage: tested(0.9) },
    ...changes,
  });
  /** The cell is one of four, so its p-values count fourfold. */
  const verdict = (changes, evidence = {}) =>
    verdictOn({
      days: 1000,
      cells: [cell({ duration: tested(0.9) }), cell(), cell(changes), cell()],
      acerbiSzekely: null,
      trafficLight: trafficLight(2, 250),
      ...evidence,
    });
  const rejected = { conditionalCoverage: tested(0.001) };

  it.each([
    [0.0024, 'fails'],
    [0.0025, 'doubtful'],
    [0.0124, 'doubtful'],
    [0.0125, 'passes'],
  ])('on a worst p-value of %d is that it %s', (pValue, standing) => {
    expect(verdict({ conditionalCoverage: tested(pValue) }).standing).toBe(standing);
  });

  it('heeds Kupiec’s test where conditional coverage does not reject', () => {
    const standings = [0.0024, 0.0124, 0.0125].map((pValue) => verdict({ kupiec: tested(pValue) }).standing);
    expect(standings).toEqual(['fails', 'doubtful', 'passes']);
  });

  it.each([
    [0, 'kupiec', /^Passes: /],
    [1, 'kupiec', /^Passes on the whole, though .* understates risk/],
    [2, 'kupiec', /^Doubtful: it understates .* rejected in 2 of the 4/],
    [3, 'kupiec', /^Doubtful: .* 3 of the 4/],
    [4, 'kupiec', /^Fails: .* 4 of the 4/],
    [2, 'conditionalCoverage', /^Doubtful: .* 2 of the 4/],
    [4, 'conditionalCoverage', /^Doubtful: .* 4 of the 4/],
  ])('counts %i cells that %s narrowly rejects', (count, test, words) => {
    const cells = series(4, (i) => cell({ [test]: tested(i < count ? 0.049 : 0.05) }));
    expect(verdict({}, { cells }).verdict).toMatch(words);
  });

  it('takes a hundred forecasts', () => {
    expect([99, 100].map((days) => verdict(rejected, { days }).standing)).toEqual(['untested', 'fails']);
  });

  it.each([
    [{}, 'understates risk, as losses passed its 99% VaR 20 times against 10 expected'],
    [
      { tail: 'right', exceedances: 1, expected: 9.5 },
      'overstates risk, as gains passed its 99% upper bound 1 time against 9.5 ',
    ],
    [
      { independence: tested(0.01), repeats: 3 },
      'clusters, as losses passed its 99% VaR twice running 3 times against 0.4 ',
    ],
    [{ independence: tested(0.01), exceedances: 100, repeats: 2 }, /overreacts .* 2 times against 10 expected/],
  ])('gives the reason and the counts for %o', (changes, reason) => {
    expect(verdict({ ...rejected, ...changes }).verdict).toMatch(reason);
  });

  it('doubts exceedances that are not random in time, and shortfalls that are too small', () => {
    expect(verdict({ duration: tested(0.0124), tail: 'right' }).verdict).toMatch(/^Doubtful: gains .* random times/);
    expect(verdict({ duration: tested(0.0125) }).standing).toBe('passes');
    const shortfall = (pValue) => verdict({}, { acerbiSzekely: { statistic: -0.42, pValue } });
    expect(shortfall(0.049).verdict).toMatch(/^Doubtful: its worst losses add up to 42% more/);
    expect(shortfall(0.05).standing).toBe('passes');
  });

  it.each([
    [4, /^Passes: /],
    [5, /^Passes .* yellow zone, with 5 losses beyond 99% VaR in its last 250/],
    [10, /^Fails: .* red zone, with 10 losses/],
  ])('weighs %i recent exceedances', (count, words) => {
    expect(verdict({}, { trafficLight: trafficLight(count, 250) }).verdict).toMatch(words);
  });
});

describe('the record of a forecast', () => {
  it.each([
    [5, 0.5],
    [10, 1],
    [12.5, 1.25],
    [20, 2.5],
    [35, 3.75],
    [40, 4],
    [50, 4.5],
  ])('places %d at %d among 10, 20, 20 and 40', (value, place) => {
    expect(percentileOf(Float64Array.of(10, 20, 20, 40), value)).toBeCloseTo(place / 5, 12);
  });

  it('holds the shortfall at 97.5%, and the deviation of a tail loss over it', () => {
    const made = noForecasts('HS250');
    record(made, Float64Array.from([-10, -6, -4, ...series(97, () => 1)]), 0);
    record(made, new Float64Array(100).fill(3), 0);
    const shortfall = (10 + 6 + 4 / 2) / 2.5;
    expect(made.shortfall).toEqual([expect.closeTo(shortfall, 9), expect.closeTo(-3, 9)]);
    const meanSquare = (100 + 36 + 16 / 2) / shortfall ** 2 / 100;
    expect(made.tailDeviation).toEqual([expect.closeTo(Math.sqrt(meanSquare - 0.025 ** 2), 9), 0]);
  });
});

describe('the tests of a distribution', () => {
  it('count towards the shortfall only the losses beyond VaR', () => {
    const pnl = series(80, (day) => [-9, -3, -2][day] ?? 1);
    const same = (value) => pnl.map(() => value);
    const forecasts = { valueAtRisk: same(2), shortfall: same(4), tailDeviation: same(Math.sqrt(1 / 80)) };
    // Losses of 12 over a shortfall of 4, where two are expected: one standard error too many.
    expect(acerbiSzekely(pnl, forecasts)).toEqual({
      statistic: expect.closeTo(-0.5, 9),
      pValue: expect.closeTo(0.158655, 6),
    });
    expect(acerbiSzekely(pnl, { ...forecasts, shortfall: same(4).with(7, 0) })).toBeNull();
  });

  it('need ten days that vary, and three waits', () => {
    const scattered = (days) => series(days, (day) => (((day + 1) ** 2 % 7) + 1) / 9);
    expect([9, 10].map((days) => berkowitz(scattered(days)) === null)).toEqual([true, false]);
    expect(berkowitz(series(20, () => 0.3))).toBeNull();
    const against = (days) =>
      dieboldMariano(
        scattered(days),
        series(days, () => 0),
      );
    expect([9, 10].map((days) => against(days) === null)).toEqual([true, false]);
    const waits = (...days) => durationTest(series(100, (day) => days.includes(day)));
    expect([waits(5, 20, 60) === null, waits(5, 20, 60, 70) === null]).toEqual([true, false]);
    expect(durationTest(series(10, () => true))).toBeNull();
  });

  it('take their p-values from the right degrees of freedom', () => {
    const whole = berkowitz(series(60, (day) => ((day ** 2 % 11) + 1) / 14));
    expect(whole.pValue).toBeCloseTo(chiSquareTail(whole.statistic, 3), 12);
    const waits = durationTest(series(100, (day) => [5, 6, 20, 60, 70].includes(day)));
    expect(waits.pValue).toBeCloseTo(chiSquareTail(waits.statistic, 1), 12);
  });
});

describe('the standing of schemes', () => {
  /** Each scheme's quantile at a probability p is `width` × (p − ½) on every day. */
  function dailyOf(pnl, widths) {
    const forecasts = Object.entries(widths).map(([scheme, width]) => {
      const made = noForecasts(scheme);
      const sorted = Float64Array.from({ length: 199 }, (_, i) => width * ((i + 1) / 200 - 0.5));
      for (const outcome of pnl) record(made, sorted, outcome);
      return made;
    });
    return { dates: pnl.map((_, day) => toIso(day)), pnl, forecasts };
  }
  const leftAt = (cells, level) => cells.filter((cell) => cell.level === level && cell.tail === 'left');
  const withLosses = (days, ...on) => series(days, (day) => (on.includes(day) ? -60 : 0));

  it('counts a cell’s exceedances, their repeats, and the range that chance allows', () => {
    const cellOf = (...days) => leftAt(coverageCells(dailyOf(withLosses(100, ...days), { FHS: 100 })), 0.95)[0];
    // Of 100 days at 5%, from 1 to 10 are within the central 95%.
    expect(cellOf(3, 4, 5, 50)).toMatchObject({
      exceedances: 4,
      repeats: 2,
      ratio: 0.8,
      lowestRatio: 0.2,
      highestRatio: 2,
    });
    const isWithin = (count) => cellOf(...series(count, (i) => 3 * i)).withinSamplingError;
    expect([0, 1, 10, 11].map(isWithin)).toEqual([false, true, true, false]);
    expect(cellOf(3).pinballLoss).toBeCloseTo((99 * 0.05 * 45 + 0.95 * 15) / 100, 9);
  });

  it('fails a year whose bounds are too wide in every cell, though none is damning alone', () => {
    // At 95%, 5 of 250 has a likelihood ratio of 6.07. At 99%, none has 5.03.
    const pnl = series(250, (day) => ({ 10: -47, 35: 47 })[day % 50] ?? 0);
    const daily = dailyOf(pnl, { FHS: 100 });
    const cells = coverageCells(daily);
    expect([0.95, 0.99].map((level) => leftAt(cells, level)[0].kupiec.statistic)).toEqual(
      [6.07, 5.03].map((ratio) => expect.closeTo(ratio, 2)),
    );
    expect(rankSchemes(daily, cells)[0].verdict).toMatch(/^Fails: it overstates risk/);
  });

  it('marks the nearest count as best, on either side, in each level and tail', () => {
    const pnl = series(100, (day) => day - 49.5);
    const cells = coverageCells(dailyOf(pnl, { FHS: 80, HS250: 102, EP250: 300, ND250: 102 }));
    expect(leftAt(cells, 0.9).map(({ best }) => best)).toEqual([false, true, false, true]);
    expect(cells.filter(({ best }) => best).length).toBeGreaterThanOrEqual(24);
  });

  it('dates the worst year’s traffic light, apart from the latest', () => {
    const daily = dailyOf(withLosses(600, 100, 150, 200, 280, 599), { FHS: 100 });
    const [{ trafficLight: latest, worstTrafficLight }] = rankSchemes(daily, coverageCells(daily));
    expect(latest).toMatchObject({ days: 250, exceedances: 1 });
    expect(worstTrafficLight).toMatchObject({ days: 250, exceedances: 4, endsOn: toIso(280) });
  });

  it('ranks by pinball loss against the baseline, with those that fail last', () => {
    const daily = dailyOf(withLosses(100), { EP250: 300, FHS: 100, ND250: 200 });
    const passed = { statistic: 0, pValue: 1 };
    const cells = coverageCells(daily).map((cell) => ({
      ...cell,
      kupiec: passed,
      conditionalCoverage: cell.scheme === 'FHS' && cell.level === 0.99 ? { statistic: 50, pValue: 0 } : passed,
    }));
    const ranking = rankSchemes(daily, cells);
    expect(ranking.map(({ rank, scheme, cellsPassed }) => [rank, scheme, cellsPassed])).toEqual([
      [1, 'ND250', 4],
      [2, 'EP250', 4],
      [3, 'FHS', 2],
    ]);
    expect(ranking.map(({ relativeLoss }) => 3 * relativeLoss)).toEqual([2, 3, 1].map((n) => expect.closeTo(n, 9)));
    expect(ranking[2].pinballLoss).toBeCloseTo((0.05 * 45 + 0.01 * 49) / 2, 9);
    const still = dailyOf(withLosses(5), { FHS: 1, HS250: 0 });
    expect(rankSchemes(still, coverageCells(still))[0].relativeLoss).toBeNull();
  });
});

it('counts a recurring notice once a date, apart for each market and model', () => {
  const notices = new RecurringNotices();
  const [crude, gas] = ['CL', 'NG'].map((market) => ({ code: 'no-log-returns', market }));
  const [first, second] = ['A', 'B'].map((model) => ({ code: 'refitted', model }));
  notices.add('2024-01-02', [crude, crude, first]);
  notices.add('2024-01-03', [crude, gas, second]);
  expect(notices.list().map(({ market, model, recurs }) => [market ?? model, recurs.from, recurs.count])).toEqual([
    ['CL', '2024-01-02', 2],
    ['A', '2024-01-02', 1],
    ['NG', '2024-01-03', 1],
    ['B', '2024-01-03', 1],
  ]);
});
