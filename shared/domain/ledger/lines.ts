import { bookPath } from '../books.ts';
import { perObject } from '../cache.ts';
import type { Position } from '../positions.ts';

// A line is one instrument in one book. Its trades net against each other, and against nothing else.

const OF_THE_TRADE = ['quantity', 'tradePrice', 'tradeDate', 'reference', 'book', 'tags', 'volatility', 'correlation'];

/** The same for all trades in one instrument, whatever their size, price, book or marks. */
export const instrumentKey = perObject((held: Position): string => {
  const names = (Object.keys(held) as (keyof Position)[]).filter(
    (name) => held[name] !== undefined && !OF_THE_TRADE.includes(name),
  );
  return JSON.stringify(names.sort().map((name) => [name, held[name]]));
});

export const lineKey = perObject(
  (held: Position): string => `${held.book === undefined ? '' : bookPath(held.book)}\n${instrumentKey(held)}`,
);

export const bookOfLine = (line: string): string | undefined => line.slice(0, line.lastIndexOf('\n')) || undefined;

/** One of the instrument, with the position's marks and nothing else of the trade. */
export function unitOf(held: Position): Position {
  const trade = { tradePrice: undefined, tradeDate: undefined, reference: undefined, book: undefined };
  return { ...held, ...trade, quantity: 1, tags: [] };
}

/** It names a rank or a tenor, and so is another contract from one day to the next. Inventory is only marked on one. */
export const isRolling = (held: Position): boolean =>
  held.type !== 'inventory' && /"kind":"(nearby|tenor|ahead)"|"moneyness":/.test(instrumentKey(held));

/** Sums of fractional lots leave binary dust, which must not keep a line open. */
export const withoutDust = (quantity: number): number => Math.round(quantity * 1e8) / 1e8 + 0;

export const netQuantity = (rows: readonly { readonly quantity: number }[]): number =>
  withoutDust(rows.reduce((total, row) => total + row.quantity, 0));
