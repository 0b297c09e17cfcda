import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { quoteValue, type MarketSpec } from '../../../shared/domain/market.ts';
import { lotsOf, marketsOf, type Position } from '../../../shared/domain/positions.ts';
import type { Rates } from '../../../shared/domain/rates.ts';
import { historyOf, type MarketData } from '../market/market-data.ts';
import { discountFactor, exchangeRate, yieldCurveOn, type YieldCurve } from '../market/rates.ts';
import { MarketPrices, type Price } from './market-prices.ts';

const USUAL_CURRENCY = 'USD';
const FIRST_SLOTS = 8;

/** The currency that the positions' markets share. If they differ: dollars if any has them, or else the first by code. */
export function currencyOf(positions: readonly Position[], data: MarketData): string {
  const currencies = marketsOf(positions).map((market) => historyOf(data, market).market.currency);
  return currencies.includes(USUAL_CURRENCY) ? USUAL_CURRENCY : (currencies.sort()[0] ?? USUAL_CURRENCY);
}

/** What one lot gains when its quoted price rises by 1. */
export function lotValue(market: MarketSpec, rates: Rates, currency: string): number {
  return market.lotSize * quoteValue(market) * exchangeRate(rates, market.currency, currency);
}

/** What instruments may ask of the market on one as-of date. It keeps every price that they ask for. */
export class Pricing {
  readonly data: MarketData;
  readonly asOf: Day;
  readonly currency: string;
  /** Each at its `slot`. */
  readonly prices: Price[] = [];
  /** Approximations and gaps, each a sentence for the user. */
  readonly warnings = new Set<string>();
  private readonly markets = new Map<string, MarketPrices>();
  private bySlot = new Float64Array(FIRST_SLOTS);
  private yields?: YieldCurve;

  constructor(data: MarketData, asOf: Day, currency: string) {
    this.data = data;
    this.asOf = asOf;
    this.currency = currency;
  }

  market(id: string): MarketPrices {
    let market = this.markets.get(id);
    if (!market) {
      market = new MarketPrices(this, id);
      this.markets.set(id, market);
      if (market.curve.day < this.asOf) {
        this.warnings.add(
          `${id} has no prices on ${toIso(this.asOf)}, so those of ${toIso(market.curve.day)} are used.`,
        );
      }
    }
    return market;
  }

  /** Gives a price its slot. */
  add(price: Omit<Price, 'slot'>): Price {
    const { market, delivery, month, value, caveat } = price;
    const slot = this.prices.length;
    if (slot === this.bySlot.length) {
      const full = this.bySlot;
      this.bySlot = new Float64Array(2 * slot);
      this.bySlot.set(full);
    }
    this.bySlot[slot] = value;
    this.prices.push({ market, delivery, month, slot, value, caveat });
    return this.prices[slot]!;
  }

  /** Today's value of each price so far asked for, by slot. A view, not a copy. */
  values(): Float64Array {
    return this.bySlot.subarray(0, this.prices.length);
  }

  /** What 1 paid on `payment` is worth on `day`, at the as-of date's rates. With no payment day it is worth 1. */
  discount(day: Day, payment: Day | undefined): number {
    if (payment === undefined) return 1;
    return discountFactor((this.yields ??= yieldCurveOn(this.data.rates, this.asOf)), day, payment);
  }

  /** In the book's currency. */
  lotValue(market: string): number {
    return lotValue(historyOf(this.data, market).market, this.data.rates, this.currency);
  }

  lots(position: Position): number {
    return lotsOf(position, historyOf(this.data, position.market).market);
  }

  /** As `lotValue`, for a position's whole quantity. */
  size(position: Position): number {
    return this.lots(position) * this.lotValue(position.market);
  }
}
