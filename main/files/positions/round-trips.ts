import { position, type Position } from '../../../shared/domain/positions.ts';
import { validated } from '../../../shared/domain/validation.ts';
import type { Entry } from './entry.ts';

/**
 * A row that gives its own exit is a trade and the opposite one, which leave a result and no risk. Undefined for a
 * position that is still open.
 */
export function roundTrip(entry: Entry, held: Position): [Position, Position] | undefined {
  const exitDate = entry.date('exitDate');
  const isClosed = exitDate !== undefined || entry.filled('status').some(({ text }) => /^closed$/i.test(text));
  const stated = entry.number('exitPrice');
  // Some systems fill the exit price of an open trade with zero.
  const exitPrice = isClosed
    ? (stated ?? entry.number('closingPrice') ?? entry.number('mark'))
    : stated === 0
      ? undefined
      : stated;
  if (exitPrice === undefined) {
    if (exitDate === undefined) return undefined;
    throw entry.failure('exitDate', 'says that the position is closed, but not at what price.', 'Add its exit price.');
  }
  if (held.tradePrice === undefined)
    throw entry.missing('tradePrice', 'A closed position needs the price it was opened at.');
  // Each would otherwise imply a volatility of its own, and the two would not cancel.
  const opening =
    'volatility' in held && held.volatility.kind === 'implied'
      ? { ...held, volatility: { ...held.volatility, premium: held.volatility.premium ?? held.tradePrice } }
      : held;
  const reference = held.reference && `${held.reference.slice(0, 75)} exit`;
  const closing = {
    ...opening,
    quantity: -held.quantity,
    tradePrice: exitPrice,
    tradeDate: exitDate ?? held.tradeDate,
    reference,
  };
  return [opening, validated(position, closing)];
}
