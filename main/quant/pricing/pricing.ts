import { memoised } from '../../../shared/domain/cache.ts';
import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { quoteValue, type MarketSpec } from '../../../shared/domain/market.ts';
import type { Month } from '../../../shared/domain/months.ts';
import { notice, ranked, type Notice } from '../../../shared/domain/notices/index.ts';
import { lotsOf, marketsOf, type Position } from '../../../shared/domain/positions.ts';
import type { Rates } from '../../../shared/domain/rates.ts';
import type { RiskFactor, VolatilityFactor } from '../factors/factor.ts';
import { monthVolume } from '../market/delivery-volume.ts';
import { exchangeRate } from '../market/exchange-rates.ts';
import { historyOf, type MarketData } from '../market/market-data.ts';
import { discountFactor, ratesIn, yieldCurveOn, type YieldCurve } from '../market/rates.ts';
import { sum } from '../numerics/statistics.ts';
import { MarketPrices, type Price } from './market-prices.ts';

const USUAL_CURRENCY = 'USD';
const FIRST_SLOTS = 8;

/** The currency that the positions' markets share. If they differ: dollars if any has them, or else the first by code. */
export function currencyOf(positions: readonly Position[], data: MarketData): string {
  const currencies = marketsOf(positions).map((market) => historyOf(data, market).market.currency);
  return currencies.includes(USUAL_CURRENCY) ? USUAL_CURRENCY : (currencies.sort()[0] ?? USUAL_CURRENCY);
}

/** What one lot gains when its quoted price rises by 1: for gas and power, in each hour or day of delivery. */
export function lotValue(market: MarketSpec, rates: Rates, currency: string, day: Day): number {
  return market.lotSize * quoteValue(market) * exchangeRate(rates, market.currency, currency, day);
}

/** A risk factor as instruments read it: today's value, and its index in the state that a valuer is given. */
export type Slotted<Factor = RiskFactor> = Factor & { readonly slot: number; readonly value: number };

function inOrder(a: RiskFactor, b: RiskFactor): number {
  if (a.kind !== b.kind) return a.kind < b.kind ? -1 : 1;
  if (a.market !== b.market) return a.market < b.market ? -1 : 1;
  return a.kind === 'price' && b.kind === 'price' ? a.delivery - b.delivery : 0;
}

/** What instruments may ask of the market on one as-of date. It keeps every factor that they ask for. */
export class Pricing {
  readonly data: MarketData;
  readonly asOf: Day;
  readonly currency: string;
  private readonly factors: (Price | Slotted<VolatilityFactor>)[] = [];
  private readonly raised: Notice[] = [];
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
        this.notify(notice('stale-prices', { market: id, asOf: toIso(this.asOf), used: toIso(market.curve.day) }));
      }
    }
    return market;
  }

  readonly volatility = memoised((market: string) =>
    this.add({ kind: 'volatility', market, slot: this.nextSlot, value: 1 }),
  );

  get nextSlot(): number {
    return this.factors.length;
  }

  /** Keeps a factor, which must have the next slot. */
  add<Factor extends Price | Slotted<VolatilityFactor>>(factor: Factor): Factor {
    if (factor.slot === this.bySlot.length) {
      const full = this.bySlot;
      this.bySlot = new Float64Array(2 * full.length);
      this.bySlot.set(full);
    }
    this.bySlot[factor.slot] = factor.value;
    this.factors.push(factor);
    return factor;
  }

  /** Today's value of each factor so far asked for, by slot. A view, not a copy. */
  values(): Float64Array {
    return this.bySlot.subarray(0, this.nextSlot);
  }

  /** Those that can still move, in the order of a `FactorSet`. */
  liveFactors(): Slotted[] {
    return this.factors.filter((factor) => factor.kind !== 'price' || factor.delivery > this.asOf).sort(inOrder);
  }

  notify(...notices: Notice[]): void {
    this.raised.push(...notices);
  }

  /** Thousands of prices can lack a quote, so each market names its furthest and counts the rest. */
  notices(untraded = 0): Notice[] {
    const doubtful = this.factors
      .flatMap((factor) => (factor.kind === 'price' && factor.notice && factor.delivery > this.asOf ? factor : []))
      .sort(inOrder);
    const unquoted = [...new Set(doubtful.map(({ market }) => market))].map((market) => {
      const own = doubtful.filter((price) => price.market === market);
      return { ...own.at(-1)!.notice!, earlier: own.length - 1 };
    });
    const notHeld = untraded > 0 ? [notice('not-yet-held', { count: untraded, asOf: toIso(this.asOf) })] : [];
    return ranked([...this.raised, ...unquoted, ...notHeld]);
  }

  /** What 1 paid on `payment` is worth on `day`, at the as-of date's rates. With no payment day it is worth 1. */
  discount(day: Day, payment: Day | undefined): number {
    if (payment === undefined) return 1;
    return discountFactor(
      (this.yields ??= yieldCurveOn(ratesIn(this.data.rates, this.currency), this.asOf)),
      day,
      payment,
    );
  }

  /** In the portfolio's currency. */
  lotValue(market: string): number {
    return lotValue(historyOf(this.data, market).market, this.data.rates, this.currency, this.asOf);
  }

  /** Units of gas and power are spread over the hours or days of `months`. */
  lots(position: Position, months: readonly Month[] = []): number {
    const { market } = historyOf(this.data, position.market);
    const isSpread = market.delivery !== null && position.quantityIn === 'units' && months.length > 0;
    return lotsOf(position, market) / (isSpread ? sum(months.map((month) => monthVolume(market, month))) : 1);
  }

  /** As `lotValue`, for a position's whole quantity. A lot of gas or power has no size without its month. */
  size(position: Position, month?: Month): number {
    const { market } = historyOf(this.data, position.market);
    const size = this.lots(position) * this.lotValue(position.market);
    if (!market.delivery || position.quantityIn === 'units') return size;
    if (month !== undefined) return size * monthVolume(market, month);
    throw new Failure(
      'invalid-input',
      `The size of a lot of ${market.id} depends on its month.`,
      `Give the quantity in ${market.unit}.`,
    );
  }
}
