import { describe, expect, it } from 'vitest';
import { normalQuantile } from '../../../../main/quant/numerics/distributions.ts';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { noForecasts, record } from '../../../../main/quant/risk/backtest/record.ts';
import { coverageCells } from '../../../../main/quant/risk/validation/cells.ts';
import {
  conditionalCoverage,
  independence,
  kupiec,
  transitionsOf,
} from '../../../../main/quant/risk/validation/coverage.ts';
import { acerbiSzekely, berkowitz, dieboldMariano } from '../../../../main/quant/risk/validation/distribution.ts';
import { durationTest } from '../../../../main/quant/risk/validation/duration.ts';
import { rankSchemes } from '../../../../main/quant/risk/validation/ranking.ts';
import { trafficLight } from '../../../../main/quant/risk/validation/traffic-light.ts';
import { toIso } from '../../../../shared/domain/dates.ts';

const near = (statistic: number, pValue: number) => ({
  statistic: expect.closeTo(statistic, 4),
  pValue: expect.closeTo(pValue, 5),
});
const series = <T>(length: number, value: (day: number) => T) => Array.from({ length }, (_, day) => value(day));

describe('published values', () => {
  it('Kupiec and Christoffersen, from the MathWorks documentation', () => {
    expect(kupiec(57, 1043, 0.05)).toEqual(near(0.46147, 0.49694));
    expect(kupiec(17, 1043, 0.01)).toEqual(near(3.5118, 0.060933));
    expect(independence([932, 53, 53, 4])).toEqual(near(0.25866, 0.61104));
    const both = conditionalCoverage(kupiec(57, 1043, 0.05), independence([932, 53, 53, 4]));
    expect(both).toEqual(near(0.72013, Math.exp(-0.72013 / 2)));
  });

  it('hold at no exceedances, at nothing else, and over thousands of days', () => {
    expect(kupiec(0, 250, 0.01).statistic).toBeCloseTo(5.02517, 5);
    expect(kupiec(250, 5000, 0.05)).toEqual(near(0, 1));
    expect(kupiec(250, 250, 0.01).statistic).toBeCloseTo(500 * Math.log(100), 6);
    expect(independence([249, 0, 0, 0])).toEqual(near(0, 1));
    expect(transitionsOf([false, false, true, true, true, false, false])).toEqual([2, 1, 1, 2]);
  });

  it('the Basel traffic light', () => {
    const lights = series(12, (count) => trafficLight(count, 250));
    expect(lights.map(({ zone }) => zone[0]).join('')).toBe('gggggyyyyyrr');
    expect(lights.map(({ addOn }) => addOn)).toEqual([0, 0, 0, 0, 0, 0.4, 0.5, 0.65, 0.75, 0.85, 1, 1]);
    expect(trafficLight(9, 500)).toMatchObject({ zone: 'yellow', yellowFrom: 9, redFrom: 15, addOn: null });
    expect(trafficLight(0, 3).zone).toBe('green');
  });
});

describe('values from statsmodels and SciPy', () => {
  const scattered = series(500, (day) => ((((day + 1) ** 2 * 7919) % 1009) + 0.5) / 1009);

  it('Berkowitz', () => expect(berkowitz(scattered.map((value) => value ** 1.1)).statistic).toBeCloseTo(7.589398, 5));

  it('Diebold and Mariano', () => {
    expect(
      dieboldMariano(
        scattered,
        series(500, () => 0.47),
      ),
    ).toEqual(near(2.49912, 0.01245));
    expect(dieboldMariano(scattered, scattered)).toBeNull();
  });

  it('durations', () => {
    const days = [20, 21, 23, 24, 110, 112, 113, 300, 301, 305, 420];
    expect(durationTest(series(500, (day) => days.includes(day))).statistic).toBeCloseTo(22.638663, 4);
    expect(durationTest(series(500, (day) => day === 20))).toBeNull();
    expect(durationTest(series(500, (day) => day % 20 === 0)).pValue).toBeLessThan(1e-6);
  });
});

const NORMAL = Float64Array.from({ length: 399 }, (_, place) => normalQuantile((place + 1) / 400));

/** Normal P&L of a given volatility, and each scheme's normal forecasts of it with a volatility of its own. */
function dailyOf(days: number, seed: number, truth: (day: number) => number, forecasters) {
  const random = seededRandom(seed);
  const pnl = series(days, (day) => truth(day) * random.normal());
  const forecasts = Object.entries(forecasters).map(([scheme, volatility]) => {
    const made = noForecasts(scheme);
    pnl.forEach((outcome, day) =>
      record(
        made,
        NORMAL.map((score) => score * volatility(day)),
        outcome,
      ),
    );
    return made;
  });
  return { dates: series(days, toIso), pnl, forecasts };
}

it('rejects right forecasts about one time in twenty', () => {
  const random = seededRandom(1);
  const [forecasts] = dailyOf(1000, 1, () => 1, { FHS: () => 1 }).forecasts;
  const trials = series(400, () => ({
    duration: durationTest(series(1000, () => random.uniform() < 0.05)),
    berkowitz: berkowitz(series(200, () => random.uniform())),
    shortfall: acerbiSzekely(
      series(1000, () => random.normal()),
      forecasts,
    ),
  }));
  for (const test of ['duration', 'berkowitz', 'shortfall']) {
    const rejected = trials.filter((trial) => trial[test].pValue < 0.05).length;
    expect(Math.abs(rejected - 20), test).toBeLessThan(12);
  }
});

it('ranks the right forecast first, and says what is wrong with each of the others', () => {
  const truth = (day: number) => (day % 200 < 20 ? 4 : 1);
  const daily = dailyOf(3000, 1, truth, {
    HS250: (day) => 0.7 * truth(day),
    EP250: (day) => 1.6 * truth(day),
    MRGN: (day) => (day % 200 < 10 ? 1 : 1.2 * truth(day)),
    FHS: truth,
  });
  const cells = coverageCells(daily);
  const ranking = rankSchemes(daily, cells);
  const on = Object.fromEntries(ranking.map((row) => [row.scheme, row]));
  expect(on.FHS).toMatchObject({ rank: 1, standing: 'passes' });
  expect(on.FHS.dieboldMariano.statistic).toBeLessThan(-3);
  expect(on.HS250).toMatchObject({ relativeLoss: 1, dieboldMariano: null, worstTrafficLight: { zone: 'red' } });
  expect(on.HS250.verdict).toMatch(/^Fails: it understates risk/);
  expect(on.HS250.acerbiSzekely.pValue).toBeLessThan(1e-6);
  expect(on.EP250.verdict).toMatch(/^Fails: it overstates risk/);
  expect(on.MRGN.verdict).toMatch(/^Fails: its exceedances come in clusters/);
  const row = cells.filter(({ level, tail }) => level === 0.9 && tail === 'left');
  expect(row.filter(({ best }) => best).map(({ scheme }) => scheme)).toEqual(['FHS']);
  expect(row.filter(({ withinSamplingError }) => withinSamplingError).map(({ scheme }) => scheme)).toEqual(['FHS']);
});

it('doubts a scheme whose exceedances come in spells, though never on days running', () => {
  const daily = dailyOf(2000, 2, () => 0, { FHS: () => 1 });
  const outcomes = [-3, -2, -2, -2, -2, 3, 2, 2, 2, 2];
  daily.pnl = series(2000, (day) => (day % 100 < 20 && day % 2 === 0 ? outcomes[(day % 100) / 2] : 0));
  const passed = { statistic: 0, pValue: 1 };
  const cells = coverageCells(daily).map((cell) => ({ ...cell, conditionalCoverage: passed }));
  expect(rankSchemes(daily, cells)[0].verdict).toMatch(/^Doubtful: .* not at random times/);
});

it('passes no verdict on a handful of days', () => {
  const daily = dailyOf(1, 1, () => 1, { FHS: () => 1 });
  expect(rankSchemes(daily, coverageCells(daily))).toMatchObject([{ standing: 'untested', berkowitz: null }]);
});
