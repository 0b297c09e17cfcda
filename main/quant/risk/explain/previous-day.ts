import { toDay, toIso, type Day, type IsoDate } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { marketsOf, positionKeys, type Position } from '../../../../shared/domain/positions.ts';
import type { RiskMeasures } from '../../../../shared/domain/risk/run.ts';
import { jointCalendar } from '../../market/joint-moves.ts';
import type { MarketData } from '../../market/market-data.ts';
import { lowerBound } from '../../numerics/search.ts';
import { withMarksOf } from '../../pricing/marks.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';

/** The risk that an earlier run found in the positions that were recorded for a day. */
export interface Measured {
  readonly day: Day;
  readonly currency: string;
  readonly measures: RiskMeasures;
  /** Each book's VaR. */
  readonly books: ReadonlyMap<string | null, number | null>;
}

/** The portfolio on the trading day before, and what has become of it. */
export interface PreviousDay {
  readonly portfolio: PricedPortfolio;
  /** For each of its positions, the same one as it is marked today, unless it has gone. */
  readonly successors: readonly (Position | undefined)[];
  /** Today's positions that it did not hold. */
  readonly added: readonly Position[];
  /** What need not be measured again. */
  readonly measured?: Measured;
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
  earlier?: Measured,
): PreviousDay {
  const { data, positions, asOf } = today;
  const day = recordedOn === undefined ? previousTradingDay(data, positions, asOf) : toDay(recordedOn);
  if (day === undefined) throw new Failure('insufficient-data', `There are no prices before ${toIso(asOf)}.`);
  const date = toIso(day);
  const wasHeld = ({ tradeDate = date }: Position): boolean => tradeDate <= date;
  const held = (recorded ?? positions).filter(wasHeld);
  const portfolio = today.withPositions(withMarksOf(recorded ? day : asOf, held, data), day);
  // A position that is left out, or marked anew, makes it another portfolio.
  const isAsRecorded = (recorded ?? positions).every((own, i) => own === portfolio.positions[i]);
  const measured = isAsRecorded && earlier?.day === day && earlier.currency === today.currency ? earlier : undefined;
  if (!recorded) return { portfolio, measured, successors: held, added: positions.filter((own) => !wasHeld(own)) };
  const unmatched = new Map(positionKeys(positions).map((key, index) => [key, positions[index]!]));
  const successors = positionKeys(held).map((key) => {
    const successor = unmatched.get(key);
    unmatched.delete(key);
    return successor;
  });
  return { portfolio, measured, successors, added: [...unmatched.values()] };
}
