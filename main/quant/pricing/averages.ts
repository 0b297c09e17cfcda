import { cache, memoised, once } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { contractLabel, firstDayOf, toMonth, type Month } from '../../../shared/domain/months.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import { monthsIn } from '../../../shared/domain/periods.ts';
import type { Months } from '../../../shared/domain/positions.ts';
import type { Settlement } from '../../../shared/domain/specifications.ts';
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

type Averaging = Exclude<Settlement, 'contract'>;

function averageOf(market: MarketPrices, month: Month, averaging: Averaging): Average {
  const frontOn = (day: Day): Month => market.frontOn(averaging === 'rolled average' ? day + 1 : day);
  const days = market.calendar.businessDays(firstDayOf(month), firstDayOf(month + 1) - 1);
  const lastDay = days.at(-1);
  if (lastDay === undefined) {
    throw new Failure('invalid-input', `${market.spec.id} has no business day in ${contractLabel(month)}.`);
  }
  const fixing = (day: Day): number => market.settlement(frontOn(day), day);
  const later = days.filter((day) => day > market.asOf);
  return {
    lastDay,
    fixed: once(() => sum(days.filter((day) => day <= market.asOf).map(fixing)) / days.length),
    toCome: once(() => {
      const fronts = later.map(frontOn);
      return [...new Set(fronts)].map((front) => {
        const own = later.filter((_, i) => fronts[i] === front);
        return { price: market.contract(front), weight: own.length / days.length, days: own };
      });
    }),
  };
}

/** The strips of a large portfolio share their months. */
const known = cache<(month: Month) => Average>();

export function averageIn(market: MarketPrices, month: Month, averaging: Averaging): Average {
  return known(market, [], () => memoised((own: Month) => averageOf(market, own, averaging)), averaging)(month);
}

export const monthsOf = ({ from, to }: Months): Month[] => monthsIn({ first: toMonth(from), last: toMonth(to) });

/** What a swap or an average-price option settles on. One saved without a convention is told of its market's. */
export function settlementOf<Usual extends Settlement>(
  market: MarketPrices,
  stated: Usual | undefined,
  usual: Usual,
): Usual | 'average' {
  if (stated === undefined && usual !== 'average') {
    market.notify(notice('other-settlement', { market: market.spec.id, usual }));
  }
  return stated ?? 'average';
}
