import { once } from '../../../shared/domain/cache.ts';
import { addWeekdays, toIso, type Day } from '../../../shared/domain/dates.ts';
import { firstDayOf, toIsoMonth, type Month } from '../../../shared/domain/months.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import type { Settlement } from '../../../shared/domain/specifications.ts';
import { undeliveredShare } from '../market/delivery-volume.ts';
import type { Quote } from '../market/history.ts';
import { sum } from '../numerics/statistics.ts';
import { averageIn } from './averages.ts';
import { weightedSum, type Term } from './holding.ts';
import { LONGEST_GAP_DAYS, type MarketPrices, type Price } from './market-prices.ts';

/** What one month of a position comes to: a part that is already fixed, and a weighted sum of prices. */
export interface MonthPrice {
  readonly lastDay: Day;
  readonly fixed: () => number;
  readonly toCome: () => readonly Term[];
}

const contractPrice = (market: MarketPrices, month: Month): MonthPrice => ({
  lastDay: market.expiryOf(month),
  fixed: () => 0,
  toCome: () => [{ price: market.contract(month), weight: 1 }],
});

/** The undelivered volume, in the slices that each weekday up to `lastDay` will fix at `price`. */
function runOff(market: MarketPrices, month: Month, price: Price, lastDay: Day): Term[] {
  const terms: Term[] = [];
  for (let day = market.asOf; day < lastDay;) {
    const before = undeliveredShare(market.spec, month, day);
    day = Math.min(addWeekdays(day, 1), lastDay);
    const weight = before - (day < lastDay ? undeliveredShare(market.spec, month, day) : 0);
    if (weight > 0) terms.push({ price, weight, days: [day] });
  }
  return terms;
}

/** A month's last quote, moved on each day since by its undelivered share of the next month's change. */
function trackedPrice(market: MarketPrices, month: Month, last: Quote, until: Day): number {
  let price = last.settle;
  let before = market.quoteBy(month + 1, last.day, last.day);
  for (let day = last.day + 1; day <= until; day++) {
    const quote = market.quoteBy(month + 1, day, day);
    if (quote && before) price += undeliveredShare(market.spec, month, before.day) * (quote.settle - before.settle);
    before = quote ?? before;
  }
  return price;
}

/** A month of gas or power from its last days before delivery on. Only the volume still to come bears risk. */
function deliveredPrice(market: MarketPrices, month: Month): MonthPrice {
  const { asOf } = market;
  const expiry = market.expiryOf(month);
  const start = firstDayOf(month);
  const lastDay = expiry >= start ? expiry : firstDayOf(month + 1) - 1;
  const state = once((): { level: number; terms: Term[] } => {
    const last =
      market.quoteBy(month, Math.min(asOf, expiry), Math.min(start, expiry) - LONGEST_GAP_DAYS) ??
      market.noPrice(market.nameOf(month), Math.min(asOf, expiry));
    const isSettled = asOf >= lastDay && last.day >= lastDay - LONGEST_GAP_DAYS;
    if (isSettled) return { level: last.settle, terms: [] };
    if (last.day === market.curve.day && expiry > asOf) {
      return { level: last.settle, terms: runOff(market, month, market.contract(month), lastDay) };
    }
    if (last.day < asOf) {
      market.notify(
        notice('unquoted-delivery', { market: market.spec.id, month: toIsoMonth(month), since: toIso(last.day) }),
      );
    }
    const level = trackedPrice(market, month, last, Math.min(asOf, lastDay));
    return { level, terms: asOf < lastDay ? runOff(market, month, market.contract(month + 1), lastDay) : [] };
  });
  const isAhead = asOf < start && asOf < expiry;
  if (isAhead) return { ...contractPrice(market, month), lastDay };
  return { lastDay, fixed: () => state().level - weightedSum(state().terms), toCome: () => state().terms };
}

/** A future ends on its last trading day. For gas that goes to physical delivery, that is before its month starts. */
export function futurePrice(market: MarketPrices, month: Month): MonthPrice {
  if (!market.spec.delivery) return contractPrice(market, month);
  const expiry = market.expiryOf(month);
  if (expiry >= firstDayOf(month)) return deliveredPrice(market, month);
  if (expiry < market.asOf && market.asOf < firstDayOf(month + 1) - 1) {
    market.notify(notice('gone-to-delivery', { market: market.spec.id, month: toIsoMonth(month) }));
  }
  return contractPrice(market, month);
}

/** A month that is dealt off the exchange. One with no contract of its own takes the next. */
export function settledPrice(market: MarketPrices, month: Month, settlement: Settlement): MonthPrice {
  if (settlement !== 'contract') return averageIn(market, month, settlement);
  if (market.spec.delivery) return deliveredPrice(market, month);
  return market.calendar.isListed(month) ? contractPrice(market, month) : settledPrice(market, month + 1, settlement);
}

/** Several prices as one, each with its weight. */
export function weightedPrice(parts: readonly { readonly price: MonthPrice; readonly weight: number }[]): MonthPrice {
  return {
    lastDay: Math.max(...parts.map(({ price }) => price.lastDay)),
    fixed: () => sum(parts.map(({ price, weight }) => weight * price.fixed())),
    toCome: () =>
      parts.flatMap(({ price, weight }) =>
        price.toCome().map((term) => ({ price: term.price, weight: weight * term.weight, days: term.days })),
      ),
  };
}
