import { cache } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import type { MarketData } from '../market/market-data.ts';

export interface Period {
  readonly from: Day;
  readonly to: Day;
}

/** How old a quote may be and still stand for a day: a long weekend, or another country's holiday. */
export const LONGEST_HOLIDAY_DAYS = 5;

/** Gaps in no more than this share of the moves are such holidays, and are not worth a notice. */
const NEGLIGIBLE_SHARE = 0.02;

export const isWorthNotice = (count: number, of: number): boolean => count > NEGLIGIBLE_SHARE * of;

/** Makes readers of past moves that work each one out once, for all the forecasts on the same data. */
export function pastMoves<Move, Given extends Period = Period>(): (
  data: MarketData,
  key: string,
  read: (period: Given) => Move,
) => (period: Given) => Move {
  const known = cache<Map<Day, { from: Day; move: Move }>>();
  return (data, key, read) => {
    const byEnd = known(data, [], () => new Map(), key);
    return (period) => {
      let found = byEnd.get(period.to);
      if (found?.from !== period.from) byEnd.set(period.to, (found = { from: period.from, move: read(period) }));
      return found.move;
    };
  };
}
