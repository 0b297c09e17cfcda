import { position } from '../../shared/domain/positions.ts';

/** Futures on nearby ranks, from the lots held in the first, the second and so on. */
export const onRanks = (market: string, lots: readonly number[]) =>
  lots.flatMap((quantity, i) =>
    quantity ? position.parse({ type: 'future', market, quantity, contract: { kind: 'nearby', rank: i + 1 } }) : [],
  );

/** Futures on named months, from `{ '2025-03': 100, '2025-04': -100 }`. */
export const onMonths = (market: string, lots: Record<string, number>) =>
  Object.entries(lots).map(([month, quantity]) =>
    position.parse({ type: 'future', market, quantity, contract: { kind: 'month', month } }),
  );
