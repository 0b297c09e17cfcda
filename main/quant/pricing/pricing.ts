import { memoised } from '../../../shared/domain/cache.ts';
import { commonCurrency } from '../../../shared/domain/common-currency.ts';
import { DAYS_PER_YEAR, toDay, toIso, yearsBetween, type Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { quoteValue, type MarketSpec } from '../../../shared/domain/market.ts';
import type { Month } from '../../../shared/domain/months.ts';
import { notice, ranked, type Notice } from '../../../shared/domain/notices/index.ts';
import { lotsOf, marketsOf, type Position } from '../../../shared/domain/positions.ts';
import type { Rates } from '../../../shared/domain/rates.ts';
import { subjectOf, type PriceFactor, type RiskFactor } from '../factors/factor.ts';
import { LONGEST_HOLIDAY_DAYS } from '../factors/past-moves.ts';
import { monthVolume } from '../market/delivery-volume.ts';
import { conversionOn, exchangeRate } from '../market/exchange-rates.ts';
import { historyOf, type MarketData } from '../market/market-data.ts';
import { discountFactor, ratesIn, yieldCurveOn, zeroCurveBy } from '../market/rates.ts';
import { sum } from '../numerics/statistics.ts';
import { UNDISCOUNTED, type Discounting } from './discount.ts';
import { MarketPrices, type Price } from './market-prices.ts';
import { MarketVolatilities } from './market-volatilities.ts';

const FIRST_SLOTS = 8;
const OLDEST_CURVE_DAYS = 31;

/** The one asked for, or else that which the positions' markets share. */
export function currencyOf(positions: readonly Position[], data: MarketData): string {
  return data.currency ?? commonCurrency(marketsOf(positions).map((market) => historyOf(data, market).market.currency));
}

/** What one lot gains when its quoted price rises by 1: for gas and power, in each hour or day of delivery. */
export function lotValue(market: MarketSpec, rates: Rates, currency: string, day: Day): number {
  return market.lotSize * quoteValue(market) * exchangeRate(rates, market.currency, currency, day);
}

/** A risk factor as instruments read it: today's value, and its index in the state that a valuer is given. */
export type Slotted<Factor = RiskFactor> = Factor & { readonly slot: number; readonly value: number };

function dateOf(factor: RiskFactor): Day {
  if (factor.kind === 'exchange-rate') return 0;
  return factor.kind === 'price' ? factor.delivery : factor.kind === 'volatility' ? factor.expiry : factor.payment;
}

function inOrder(a: RiskFactor, b: RiskFactor): number {
  if (a.kind !== b.kind) return a.kind < b.kind ? -1 : 1;
  if (subjectOf(a) !== subjectOf(b)) return subjectOf(a) < subjectOf(b) ? -1 : 1;
  return dateOf(a) - dateOf(b);
}

type Kept = Price | Slotted<Exclude<RiskFactor, PriceFactor>>;

/** What instruments may ask of the market on one as-of date. It keeps every factor that they ask for. */
export class Pricing {
  readonly data: MarketData;
  readonly asOf: Day;
  readonly currency: string;
  private readonly factors: Kept[] = [];
  private readonly raised: Notice[] = [];
  private readonly markets = new Map<string, MarketPrices>();
  private bySlot = new Float64Array(FIRST_SLOTS);
  /** A rate with no history cannot move in a scenario, so it is a factor only for a stress test. */
  private readonly withFlatRates: boolean;

  constructor(data: MarketData, asOf: Day, currency: string, withFlatRates = false) {
    this.withFlatRates = withFlatRates;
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

  readonly volatilities = memoised((market: string) => new MarketVolatilities(this, market));

  get nextSlot(): number {
    return this.factors.length;
  }

  /** Keeps a factor, which must have the next slot. */
  add<Factor extends Kept>(factor: Factor): Factor {
    if (factor.slot === this.bySlot.length) {
      const full = this.bySlot;
      this.bySlot = new Float64Array(2 * full.length);
      this.bySlot.set(full);
    }
    this.bySlot[factor.slot] = factor.value;
    this.factors.push(factor);
    return factor;
  }

  /** Today's value of each factor so far asked for, by slot, and then room for more. It is not a copy. */
  values(): Float64Array {
    return this.bySlot;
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
      .filter((factor): factor is Price => factor.kind === 'price' && !!factor.notice && factor.delivery > this.asOf)
      .sort(inOrder);
    const unquoted = [...new Set(doubtful.map(({ market }) => market))].map((market) => {
      const own = doubtful.filter((price) => price.market === market);
      return { ...own.at(-1)!.notice!, earlier: own.length - 1 };
    });
    const notHeld = untraded > 0 ? [notice('not-yet-held', { count: untraded, asOf: toIso(this.asOf) })] : [];
    return ranked([...this.raised, ...unquoted, ...notHeld]);
  }

  private readonly discountings = memoised((currency: string) => {
    const { asOf } = this;
    const rates = ratesIn(this.data.rates, currency);
    const [yields, used] = [yieldCurveOn(rates, asOf), zeroCurveBy(rates, asOf)?.date];
    if (used !== undefined && toDay(used) < asOf - OLDEST_CURVE_DAYS) {
      this.notify(notice('stale-zero-curve', { currency, asOf: toIso(asOf), used }));
    }
    return memoised((payment: Day): Discounting => {
      if (used === undefined && rates.isUnset && payment > asOf + DAYS_PER_YEAR)
        this.notify(notice('no-rate-set', { currency }));
      const canMove = payment > asOf && (used !== undefined || this.withFlatRates);
      const slot = canMove
        ? this.add({ kind: 'zero-rate', currency, payment, slot: this.nextSlot, value: 0 }).slot
        : -1;
      return (day) => ({
        factor: discountFactor(yields, day, payment),
        slot,
        years: Math.max(yearsBetween(day, payment), 0),
      });
    });
  });

  /** For a payment in a currency. What has no payment day, as what is margined has not, is not discounted. */
  discounting(currency: string, payment: Day | undefined): Discounting {
    return payment === undefined ? UNDISCOUNTED : this.discountings(currency)(payment);
  }

  /** The slot of a currency's worth in the portfolio's, or −1 for that one itself. */
  readonly exchangeSlot = memoised((currency: string): number => {
    const { asOf, currency: reporting } = this;
    if (currency === reporting) return -1;
    const quoted = conversionOn(this.data.rates, currency, reporting, asOf)?.quoted ?? asOf;
    if (quoted < asOf - LONGEST_HOLIDAY_DAYS) {
      this.notify(
        notice('stale-exchange-rate', { pair: `${currency}/${reporting}`, asOf: toIso(asOf), used: toIso(quoted) }),
      );
    }
    return this.add({ kind: 'exchange-rate', currency, reporting, slot: this.nextSlot, value: 1 }).slot;
  });

  currencyOf(market: string): string {
    return historyOf(this.data, market).market.currency;
  }

  /** In the portfolio's currency. */
  readonly lotValue = memoised((market: string): number =>
    lotValue(historyOf(this.data, market).market, this.data.rates, this.currency, this.asOf),
  );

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
