import type { Position } from '../../../../shared/domain/positions.ts';
import { NO_BOOK } from '../../../../shared/domain/risk/run.ts';

export const bookOf = (held: Position): string => held.book ?? NO_BOOK;

/** The places of the positions that go by each name, with the names in alphabetical order. */
export function placesBy(positions: readonly Position[], nameOf: (held: Position) => string): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  positions.forEach((held, place) => {
    const name = nameOf(held);
    const places = groups.get(name);
    if (places) places.push(place);
    else groups.set(name, [place]);
  });
  return new Map([...groups].sort(([a], [b]) => (a < b ? -1 : 1)));
}
