import type { Day } from '../../../shared/domain/dates.ts';
import { underlyingMonth } from '../../../shared/domain/markets/options.ts';
import type { Month } from '../../../shared/domain/months.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { historyOf, type MarketData } from '../market/market-data.ts';
import { valuePositions } from './valuation.ts';

const marksOf = (held: Position): string =>
  JSON.stringify(['volatility' in held && held.volatility, 'correlation' in held && held.correlation]);

/** Whether two statements of a position give it the same volatility and correlation. */
export const hasSameMarks = (first: Position, second: Position): boolean =>
  first === second || marksOf(first) === marksOf(second);

/** The contract that all of a position's risk, convexity included, belongs to. Others are shared out by their deltas. */
export const ownContractOf = (held: Position, data: MarketData): Month | undefined =>
  held.type === 'option' ? underlyingMonth(historyOf(data, held.market).market, held) : undefined;

/** A premium belongs to one day's prices, so the volatility that it implied then is what carries to another day. */
export function withMarksOf(day: Day, positions: readonly Position[], data: MarketData): Position[] {
  const implied = positions.filter((held) => 'volatility' in held && held.volatility.kind === 'implied');
  const values = implied.length > 0 ? valuePositions(implied, data, day).positions : [];
  const volatilities = new Map(implied.map((held, i) => [held, values[i]!.volatility]));
  return positions.map((held) => {
    const used = volatilities.get(held);
    if (!used || !('volatility' in held)) return held;
    const isUntilSurface = held.volatility.kind === 'implied' && held.volatility.untilSurface;
    return {
      ...held,
      volatility: isUntilSurface
        ? { kind: 'surface', fallback: used.value }
        : { kind: used.distribution, value: used.value },
    };
  });
}
