import { groupedBy } from '../../../../shared/domain/grouped-by.ts';
import type { Position } from '../../../../shared/domain/positions.ts';
import { NO_BOOK } from '../../../../shared/domain/risk/run.ts';

export const bookOf = (held: Position): string => held.book ?? NO_BOOK;

/** The indices of the positions that go by each name, with the names in alphabetical order. */
export function indicesBy(positions: readonly Position[], nameOf: (held: Position) => string): Map<string, number[]> {
  const groups = groupedBy(positions.keys(), (index) => nameOf(positions[index]!));
  return new Map([...groups].sort(([a], [b]) => (a < b ? -1 : 1)));
}
