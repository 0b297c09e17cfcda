import { buildHistory } from '../../main/quant/market/history.ts';
import { seededRandom } from '../../main/quant/numerics/random.ts';
import { pricePortfolio } from '../../main/quant/pricing/price-portfolio.ts';
import { assessRisk } from '../../main/quant/risk/assess.ts';
import { addWeekdays, toDay, toIso } from '../../shared/domain/dates.ts';
import { firstDayOf, monthContaining } from '../../shared/domain/months.ts';
import { position } from '../../shared/domain/positions.ts';
import { noProgress } from '../../shared/domain/progress.ts';
import { riskInputs } from '../../shared/domain/risk/run.ts';
import { marketDataOf, testMarket } from './markets.ts';

export const AS_OF = '2024-06-28';
export const DAY_COUNT = 400;
/** The weekdays that end on the as-of date. */
export const DAYS = Array.from({ length: DAY_COUNT }, (_, i) => addWeekdays(toDay(AS_OF) - 7 * 80, i + 1));

/** Contracts expire on the first of their month. */
export const expiryOf = (month: string) => toDay(`${month}-01`);

/** 18 contracts a day, priced by `settle(the day's place, expiry)`. */
export function madeHistory(settle: (place: number, expiry: number) => number, market = testMarket()) {
  const quotes = DAYS.flatMap((day, place) =>
    Array.from({ length: 18 }, (_, rank) => {
      const month = monthContaining(day - 1) + 1 + rank;
      return { day, month, expiry: firstDayOf(month), settle: settle(place, firstDayOf(month)) };
    }),
  );
  return buildHistory(market, quotes);
}

/** A level and a slope that wander, with a little noise on each contract. */
export function wanderingHistory(id = 'CL', seed = 1) {
  const random = seededRandom(seed);
  let [level, slope] = [80, -4];
  const factors = DAYS.map(() => [(level *= Math.exp(0.02 * random.normal())), (slope += 0.2 * random.normal())]);
  return madeHistory(
    (place, expiry) => factors[place][0] + (factors[place][1] * (expiry - DAYS[place])) / 365 + 0.02 * random.normal(),
    testMarket({ id }),
  );
}

export const future = (month: string, quantity: number, more = {}) =>
  position.parse({ type: 'future', market: 'CL', contract: { kind: 'month', month }, quantity, ...more });

export const option = (month: string, quantity: number, strike: number, more = {}) =>
  position.parse({
    type: 'option',
    market: 'CL',
    month,
    expiry: toIso(expiryOf(month) - 5),
    right: 'call',
    exercise: 'european',
    volatility: { kind: 'lognormal', value: 0.3 },
    quantity,
    strike,
    ...more,
  });

export const pricedIn = (histories, positions, asOf = AS_OF) =>
  pricePortfolio(positions, marketDataOf(histories), toDay(asOf));

export function riskInputsOf(positions, { settings = {}, ...more } = {}) {
  return riskInputs.parse({
    portfolio: { id: 1, name: 'Test' },
    asOf: AS_OF,
    positions,
    previousPositions: null,
    settings,
    limitSettings: settings,
    stressTests: [],
    limits: [],
    dataNotices: [],
    olderFlags: [],
    ...more,
  });
}

export function assessed(histories, positions, { rates = undefined, ...more } = {}) {
  return assessRisk(riskInputsOf(positions, more), marketDataOf(histories, rates), noProgress);
}
