import { calendarOf } from '../../main/quant/market/calendar.ts';
import { buildHistory } from '../../main/quant/market/history.ts';
import { seededRandom } from '../../main/quant/numerics/random.ts';
import { toDay } from '../../shared/domain/dates.ts';

/** A seeded mean-reverting level and slope on every business day, which end at `price` on 2024-06-28. */
export function longHistory(market, { price = 80, years = 30, contracts = 36, seed = 1 } = {}) {
  const calendar = calendarOf(market);
  const random = seededRandom(seed);
  const last = toDay('2024-06-28');
  let [level, slope] = [0, 0.03];
  const quotes = [...calendar.businessDays(last - Math.round(365.25 * years), last)].reverse().flatMap((day) => {
    level = 0.998 * level + 0.015 * random.normal();
    slope = 0.99 * slope + 0.003 * random.normal();
    return calendar.nearbys(day, contracts).map((month) => {
      const expiry = calendar.expiryOf(month);
      const settle = price * Math.exp(level + (slope * (expiry - day)) / 365);
      return { day, month, expiry, settle: Number(settle.toPrecision(5)) };
    });
  });
  return buildHistory(market, quotes);
}
