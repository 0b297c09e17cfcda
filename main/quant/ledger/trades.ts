import type { Day } from '../../../shared/domain/dates.ts';
import { groupedBy } from '../../../shared/domain/grouped-by.ts';
import { netQuantity, unitOf } from '../../../shared/domain/ledger/lines.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { byDay, keyOfLine, latestBy, type Fill, type Line } from './line.ts';
import { Lots } from './lots.ts';
import { isImplied, type Marker } from './marker.ts';

const quantityBy = ({ fills }: Line, day: Day): number => netQuantity(fills.filter((fill) => fill.day <= day));

/** As a broker books it, an exercised option closes at nothing and its future opens at the strike. */
export function withExercises(lines: readonly Line[], marker: Marker, since: Day): Line[] {
  const futures = groupedBy(
    lines.filter(({ unit }) => unit.type === 'future'),
    keyOfLine,
  );
  const booked = new Map<Line, Fill[]>(lines.map((line) => [line, []]));
  function futureLine(book: string | undefined, future: Position): Line {
    const fresh = { book, unit: unitOf(future), fills: [], markings: [] };
    const key = keyOfLine(fresh);
    if (!futures.has(key)) futures.set(key, [fresh]);
    return futures.get(key)![0]!;
  }
  const book = (line: Line, fill: Fill): void => void booked.set(line, [...(booked.get(line) ?? []), fill]);
  for (const line of lines) {
    const held = line.unit.type === 'option' ? quantityBy(line, marker.expiryOf(line.unit)) : 0;
    const exercise = held === 0 ? undefined : marker.exerciseOf(line.unit, since);
    if (!exercise) continue;
    const { day, future, strike } = exercise;
    book(line, { day, quantity: -held, price: 0, kind: 'exercise' });
    book(futureLine(line.book, future), { day, quantity: held * future.quantity, price: strike, kind: 'exercise' });
  }
  return [...booked].map(([line, more]) =>
    more.length === 0 ? line : { ...line, fills: [...line.fills, ...more].sort(byDay) },
  );
}

export function lotsOn(line: Line, marker: Marker, day: Day): Lots {
  const lots = new Lots();
  for (const fill of line.fills) if (fill.day <= day) lots.add(fill, marker.priceOf(line, fill));
  return lots;
}

/** One position for each line that is open after a day's trading, at the mean price of its open lots. */
export function netPositions(lines: readonly Line[], marker: Marker, day: Day): Position[] {
  return lines.flatMap((line) => {
    if (quantityBy(line, day) === 0 || marker.expiryOf(line.unit) <= day) return [];
    const { quantity, cost } = lotsOn(line, marker, day);
    const marked = latestBy(line.markings, day)?.parts[0]?.marked() ?? line.unit;
    // A premium that implies no volatility keeps its price and date, so that valuing it says why.
    const dealt = isImplied(marked)
      ? marked
      : { ...unitOf(marked), tradePrice: Number((cost / quantity).toPrecision(14)) };
    return { ...dealt, quantity, book: line.book };
  });
}
