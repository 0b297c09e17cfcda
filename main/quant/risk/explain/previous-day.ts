import { toDay, toIso, type Day, type IsoDate } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { marketsOf, positionKeys, type Position } from '../../../../shared/domain/positions.ts';
import { jointCalendar } from '../../market/joint-moves.ts';
import type { MarketData } from '../../market/market-data.ts';
import { lowerBound } from '../../numerics/search.ts';
import { withMarksOf } from '../../pricing/marks.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';

/** The portfolio on the trading day before, and what has become of it. */
export interface PreviousDay {
  readonly portfolio: PricedPortfolio;
  /** For each of its positions, the same one as it is marked today, unless it has gone. */
  readonly successors: readonly (Position | undefined)[];
  /** Today's positions that it did not hold. */
  readonly added: readonly Position[];
}

/** The last day before `asOf` on which all the positions' markets traded. */
export function previousTradingDay(data: MarketData, positions: readonly Position[], asOf: Day): Day | undefined {
  const { days } = jointCalendar(data, positions.length > 0 ? marketsOf(positions) : [...data.histories.keys()]);
  return days[lowerBound(days, asOf) - 1];
}

/** Its positions are those recorded then, or else today's less the trades dated later. */
export function previousDayOf(
  today: PricedPortfolio,
  recorded: readonly Position[] | null,
  recordedOn?: IsoDate,
): PreviousDay {
  const { data, positions, asOf } = today;
  const day = recordedOn === undefined ? previousTradingDay(data, positions, asOf) : toDay(recordedOn);
  if (day === undefined) throw new Failure('insufficient-data', `There are no prices before ${toIso(asOf)}.`);
  const date = toIso(day);
  const wasHeld = ({ tradeDate = date }: Position): boolean => tradeDate <= date;
  const held = (recorded ?? positions).filter(wasHeld);
  const portfolio = today.withPositions(withMarksOf(recorded ? day : asOf, held, data), day);
  if (!recorded) return { portfolio, successors: held, added: positions.filter((own) => !wasHeld(own)) };
  const unmatched = new Map(positionKeys(positions).map((key, index) => [key, positions[index]!]));
  const successors = positionKeys(held).map((key) => {
    const successor = unmatched.get(key);
    unmatched.delete(key);
    return successor;
  });
  return { portfolio, successors, added: [...unmatched.values()] };
}
