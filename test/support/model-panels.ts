import { calendarOf } from '../../main/quant/market/calendar.ts';
import { buildHistory } from '../../main/quant/market/history.ts';
import { noiseScale } from '../../main/quant/models/engine/dynamics.ts';
import { futuresTerms, futuresValue, unlinked } from '../../main/quant/models/engine/futures.ts';
import { stepper } from '../../main/quant/models/engine/simulation.ts';
import { modelCalled } from '../../main/quant/models/registry.ts';
import { seededRandom } from '../../main/quant/numerics/random.ts';
import { memoised } from '../../shared/domain/cache.ts';
import { toDay } from '../../shared/domain/dates.ts';
import { calibrationSettings } from '../../shared/domain/models/calibration.ts';
import { monthContaining, monthOf } from '../../shared/domain/months.ts';
import { testMarket } from './markets.ts';
import { dataRows } from './reference-data.ts';

/** The weekly WTI panel of Schwartz and Smith (2000), at constant maturities of 1, 5, 9, 13 and 17 months. */
export function stitchedPanel() {
  const quotes = dataRows('wti-weekly-1990-1995-stitched.csv').flatMap(([date, ...settles]) =>
    settles.map((settle, column) => {
      const expiry = toDay(date) + Math.round(((1 + 4 * column) * 365) / 12);
      return { day: toDay(date), expiry, month: monthContaining(expiry), settle: +settle };
    }),
  );
  return buildHistory(testMarket(), quotes);
}

/** The conventions of the published fit to that panel. */
export const PUBLISHED_SET_UP = { model: 'schwartz-smith', datesPerYear: 53, wholeMonths: true };

/** Schwartz and Smith's estimates. */
export const PUBLISHED_ESTIMATES = {
  kappa: 1.49,
  sigmaChi: 0.286,
  sigmaXi: 0.145,
  rho: 0.3,
  lambdaChi: 0.157,
  muXi: -0.0125,
  muXiStar: 0.0115,
  error1: 0.042,
  error2: 0.006,
  error3: 0.003,
  error4: 0,
  error5: 0.004,
};

export const settingsOf = (settings = {}) => calibrationSettings.parse({ starts: 1, ...settings });

/** Weekly curves of contracts that expire every 91 days, drawn from a model with known parameters. */
export function simulateMarket(
  id: string,
  values,
  start: number[],
  { dates = 250, contracts = 8, error = 0.003, seed = 1, premia = [] } = {},
) {
  const dynamics = modelCalled(id).dynamics(values);
  const step = stepper(dynamics.realWorld, dynamics.covariance, 7 / 365);
  const terms = Array.from({ length: 13 * contracts + 1 }, (_, weeks) => futuresTerms(dynamics, (7 * weeks) / 365));
  const random = seededRandom(seed);
  const [quotes, states] = [[], [start]];
  for (let date = 0; date < dates; date++) {
    if (date > 0) states.push(step(states.at(-1), random, noiseScale(dynamics, states.at(-1))));
    const day = toDay('2010-01-05') + 7 * date;
    for (let nearby = 1; nearby <= contracts; nearby++) {
      const weeks = 13 * nearby - (date % 13);
      const month = monthOf(2010, 1) + 3 * (Math.floor(date / 13) + nearby);
      const value = futuresValue(terms[weeks], states[date]) + (premia[month % 12] ?? 0) + error * random.normal();
      quotes.push({ day, month, expiry: day + 7 * weeks, settle: unlinked(dynamics.link, value) });
    }
  }
  return { history: buildHistory(testMarket(), quotes), states };
}

export const TWO_FACTORS = {
  kappa: 1.5,
  sigmaChi: 0.3,
  sigmaXi: 0.15,
  rho: 0.3,
  lambdaChi: 0.1,
  muXi: 0.02,
  muXiStar: 0.01,
};

export const twoFactorMarket = (options = {}) => simulateMarket('schwartz-smith', TWO_FACTORS, [4, 0.1], options);

/**
 * Two factors that move once a trading day, under curves that the model cannot fit: they have a fixed bend, and errors
 * that take months to fade. `seasons` multiplies each calendar month's volatility.
 */
export function persistentMarket({ dates = 500, seed = 1, seasons = [] } = {}) {
  const market = testMarket();
  const dynamics = modelCalled('schwartz-smith').dynamics(TWO_FACTORS);
  const step = stepper(dynamics.realWorld, dynamics.covariance, 1 / 252);
  const termsAt = memoised((days) => futuresTerms(dynamics, days / 365));
  const random = seededRandom(seed);
  const days = calendarOf(market)
    .businessDays(toDay('2010-01-04'), toDay('2010-01-04') + 2 * dates)
    .slice(0, dates);
  const errors = new Map();
  let state = [4, 0.1];
  const quotes = days.flatMap((day) => {
    state = step(state, random, (seasons[monthContaining(day) % 12] ?? 1) ** 2);
    const next = Math.floor(day / 61) + 1;
    return Array.from({ length: 8 }, (_, rank) => {
      const expiry = 61 * (next + rank);
      const error = errors.has(expiry) ? 0.99 * errors.get(expiry) + 0.0007 * random.normal() : 0.005 * random.normal();
      errors.set(expiry, error);
      const bend = 0.1 * Math.expm1((-TWO_FACTORS.kappa * (expiry - day)) / 365) ** 2;
      const settle = Math.exp(futuresValue(termsAt(expiry - day), state) - bend + error);
      return { day, expiry, month: monthContaining(expiry), settle };
    });
  });
  return buildHistory(market, quotes);
}
