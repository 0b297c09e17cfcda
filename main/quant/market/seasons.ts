import { cache } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import { curveAt, indexOnOrBefore, type History } from './history.ts';

/** A curve a month is read, over four years. */
const DAYS_APART = 21;
const CURVES_READ = 48;
/** Gas has about 3%, corn and heating oil 0.3% to 2%, and crude and copper about 0.1%. */
const LEAST_PREMIUM = 0.005;
/** The front of a curve bends for other reasons, and the back is thinly quoted. */
const RANKS = { from: 2, to: 13 };

/** The largest mean premium or discount of a calendar month to the straight line between its neighbours. */
function seasonalPremium(history: History, latest: number): number {
  const [totals, counts] = [new Float64Array(12), new Float64Array(12)];
  for (let index = latest, read = 0; index >= 0 && read < CURVES_READ; index -= DAYS_APART, read++) {
    const { months, expiries, settles } = curveAt(history, index);
    for (let i = RANKS.from; i <= Math.min(RANKS.to, months.length - 2); i++) {
      if (Math.min(settles[i - 1]!, settles[i + 1]!) <= 0) continue;
      const weight = (expiries[i]! - expiries[i - 1]!) / (expiries[i + 1]! - expiries[i - 1]!);
      totals[months[i]! % 12]! += settles[i]! / ((1 - weight) * settles[i - 1]! + weight * settles[i + 1]!) - 1;
      counts[months[i]! % 12]!++;
    }
  }
  return Math.max(...totals.map((total, month) => Math.abs(total) / (counts[month] || 1)));
}

const verdicts = cache<boolean>();

/** Whether some delivery month keeps standing out from its neighbours, in the curves up to `day`. */
export function isSeasonal(history: History, day: Day): boolean {
  const index = indexOnOrBefore(history, day);
  const latest = index - (index % DAYS_APART);
  return verdicts(history, [latest], () => seasonalPremium(history, latest) > LEAST_PREMIUM);
}
