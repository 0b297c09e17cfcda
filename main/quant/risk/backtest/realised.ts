import { toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { daysPastCurve } from '../../market/delivery-price.ts';
import { marketCurveOn, type MarketData } from '../../market/market-data.ts';
import type { Book } from '../../pricing/book.ts';
import { deliveriesOf, nodesByMarket } from '../schemes/scheme.ts';

function laterPrices(data: MarketData, market: string, deliveries: readonly Day[], asOf: Day, day: Day): number[] {
  const quoted = marketCurveOn(data, market, asOf).curve.expiries;
  const latest = marketCurveOn(data, market, day);
  return deliveries.map((delivery) => {
    const later = delivery < day ? marketCurveOn(data, market, delivery) : latest;
    // A contract that has dropped off either end would take its neighbour's price, and the roll would pass for a return.
    const isOffCurve = delivery < later.curve.expiries[0]! || daysPastCurve(later.curve, delivery) > 0;
    const price = isOffCurve && quoted.includes(delivery) ? undefined : later.price(delivery);
    if (price !== undefined) return price;
    throw new Failure(
      'insufficient-data',
      `${market} has no price on ${toIso(later.curve.day)} for delivery on ${toIso(delivery)}, so the P&L is not known.`,
    );
  });
}

/** The market price of each of a book's nodes on a later day, or at its delivery if that is sooner. */
export function realisedPrices(data: MarketData, book: Book, day: Day): Float64Array {
  return Float64Array.from(
    nodesByMarket(book).flatMap((group) => laterPrices(data, group.market, deliveriesOf(book, group), book.asOf, day)),
  );
}

/** The P&L of unchanged positions by a later day. */
export function realisedPnl(data: MarketData, book: Book, day: Day): number {
  return book.pnl({ day, prices: realisedPrices(data, book, day) });
}
