import { toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { marketsOf, positionKeys, type Position } from '../../../../shared/domain/positions.ts';
import type { MarketData } from '../../market/market-data.ts';
import { lowerBound } from '../../numerics/search.ts';
import { valuePositions } from '../../pricing/valuation.ts';
import { withPositions, type Exposure } from '../exposure.ts';
import type { Past } from '../schemes/past.ts';

/** The portfolio on the trading day before, and what has become of it. */
export interface PreviousDay extends Exposure {
  /** For each of its positions, the same one as it is marked today, unless it has gone. */
  readonly successors: readonly (Position | undefined)[];
  /** Today's positions that it did not hold. */
  readonly added: readonly Position[];
}

/** The last day before `asOf` on which all the positions' markets traded. */
export function previousTradingDay(past: Past, positions: readonly Position[], asOf: Day): Day | undefined {
  const { days } = past.calendar(marketsOf(positions));
  return days[lowerBound(days, asOf) - 1];
}

/** A premium belongs to one day's prices, so the volatility that it implied then is what carries to another day. */
function withVolatilitiesOf(day: Day, positions: readonly Position[], data: MarketData): Position[] {
  const implied = positions.filter((held) => 'volatility' in held && held.volatility.kind === 'implied');
  const values = implied.length > 0 ? valuePositions(implied, data, day).positions : [];
  const volatilities = new Map(implied.map((held, i) => [held, values[i]!.volatility]));
  return positions.map((held) => {
    const used = volatilities.get(held);
    return used && 'volatility' in held
      ? { ...held, volatility: { kind: used.distribution, value: used.value } }
      : held;
  });
}

/** Its positions are those recorded then, or else today's less the trades dated later. */
export function previousDayOf(today: Exposure, recorded: readonly Position[] | null): PreviousDay {
  const { past, positions, book } = today;
  const day = previousTradingDay(past, positions, book.asOf);
  if (day === undefined) throw new Failure('insufficient-data', `There are no prices before ${toIso(book.asOf)}.`);
  const date = toIso(day);
  const held = (recorded ?? positions).filter(({ tradeDate = date }) => tradeDate <= date);
  const unmatched = new Map(positionKeys(positions).map((key, place) => [key, positions[place]!]));
  const successors = positionKeys(held).map((key) => {
    const successor = unmatched.get(key);
    unmatched.delete(key);
    return successor;
  });
  const marked = withVolatilitiesOf(recorded ? day : book.asOf, held, past.data);
  return { ...withPositions(today, marked, day), successors, added: [...unmatched.values()] };
}
