import { cache, memoised, once } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { contractLabel, firstDayOf, toMonth, type Month } from '../../../shared/domain/months.ts';
import type { Months } from '../../../shared/domain/positions.ts';
import { sum } from '../numerics/statistics.ts';
import type { Term } from './holding.ts';
import type { MarketPrices } from './market-prices.ts';

/** The fixings still to come that one contract will give. Its weight is their share of the average. */
export interface Fixings extends Term {
  readonly days: readonly Day[];
}

/** The mean of the front contract's settlement over the business days of a calendar month. */
export interface Average {
  readonly lastDay: Day;
  /** What the fixings up to and including the as-of date add to it. */
  readonly fixed: () => number;
  /** In order of time. */
  readonly toCome: () => readonly Fixings[];
}

function averageOf(market: MarketPrices, month: Month): Average {
  const days = market.calendar.businessDays(firstDayOf(month), firstDayOf(month + 1) - 1);
  const lastDay = days.at(-1);
  if (lastDay === undefined) {
    throw new Failure('invalid-input', `${market.spec.id} has no business day in ${contractLabel(month)}.`);
  }
  const fixing = (day: Day): number => market.settlement(market.frontOn(day), day);
  const later = days.filter((day) => day > market.asOf);
  return {
    lastDay,
    fixed: once(() => sum(days.filter((day) => day <= market.asOf).map(fixing)) / days.length),
    toCome: once(() => {
      const fronts = later.map((day) => market.frontOn(day));
      return [...new Set(fronts)].map((front) => {
        const own = later.filter((_, i) => fronts[i] === front);
        return { price: market.contract(front), weight: own.length / days.length, days: own };
      });
    }),
  };
}

/** The strips of a large portfolio share their months. */
const known = cache<(month: Month) => Average>();

export function averagesOf(market: MarketPrices, { from, to }: Months): Average[] {
  const averageIn = known(market, [], () => memoised((month: Month) => averageOf(market, month)));
  const averages = [];
  for (let month = toMonth(from), last = toMonth(to); month <= last; month++) averages.push(averageIn(month));
  return averages;
}
