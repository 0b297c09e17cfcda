import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { contractLabel, firstDayOf, monthContaining, toIsoMonth, toMonth } from '../../../shared/domain/months.ts';
import type { Month } from '../../../shared/domain/months.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import { monthsIn, periodAfter, periodLabel, type Period, type PeriodKind } from '../../../shared/domain/periods.ts';
import type { Contract, SingleContract } from '../../../shared/domain/positions.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import type { PriceFactor } from '../factors/factor.ts';
import { sharedCalendar, type MarketCalendar } from '../market/calendar.ts';
import { deliveryPrice } from '../market/delivery-price.ts';
import { curveAt, indexOnOrBefore, type Curve, type History, type Quote } from '../market/history.ts';
import { historyOf, marketCurveOn, type MarketCurve, type MarketData } from '../market/market-data.ts';
import { nearbyMonths } from '../market/ranks.ts';
import { lowerBound } from '../numerics/search.ts';

/** A price that a position reads. It is final, and no longer moves, once its delivery is not after the as-of date. */
export interface Price extends PriceFactor {
  readonly slot: number;
  readonly value: number;
  /** Why it is less than a quoted or interpolated price. */
  readonly notice?: Notice;
}

/** How old a settlement may be and still stand for a past day that has none: a long holiday, or weekly data. */
export const LONGEST_GAP_DAYS = 7;

/** What the markets of one portfolio share. */
interface Shared {
  readonly data: MarketData;
  readonly asOf: Day;
  readonly nextSlot: number;
  add(price: Price): Price;
  notify(notice: Notice): void;
}

/** One market as it is known on the as-of date. Nothing later is read. */
export class MarketPrices {
  readonly spec: Specification;
  private readonly history: History;
  /** The latest on or before the as-of date. */
  readonly curve: Curve;
  private readonly today: MarketCurve;
  readonly asOf: Day;
  private readonly shared: Shared;
  /** Those that still trade tomorrow. */
  private nearbys?: readonly Month[];
  private readonly known = new Map<Day, Price>();
  private readonly atTenors = new Map<Day, Price>();
  private readonly expiries = new Map<Month, Day>();

  constructor(shared: Shared, market: string) {
    this.history = historyOf(shared.data, market);
    this.spec = this.history.market;
    this.today = marketCurveOn(shared.data, market, shared.asOf);
    this.curve = this.today.curve;
    this.asOf = shared.asOf;
    this.shared = shared;
  }

  notify(notice: Notice): void {
    this.shared.notify(notice);
  }

  get calendar(): MarketCalendar {
    return sharedCalendar(this.spec);
  }

  /** The listed months of a contract, a strip or a rank. */
  monthsOf(contract: Contract): Month[] {
    const isSingle = contract.kind === 'month' || contract.kind === 'nearby';
    if (isSingle) return [this.monthOf(contract)];
    if (contract.kind === 'ahead' && contract.period === 'month')
      return [this.monthOf({ ...contract, kind: 'nearby' })];
    const period =
      contract.kind === 'strip'
        ? { first: toMonth(contract.months.from), last: toMonth(contract.months.to) }
        : this.periodAhead(contract.period, contract.rank);
    const months = monthsIn(period).filter((month) => this.calendar.isListed(month));
    if (months.length > 0) return months;
    throw new Failure('invalid-input', `${this.spec.id} lists no contract in ${periodLabel(period)}.`);
  }

  monthOf(contract: SingleContract): Month {
    if (contract.kind === 'month') return toMonth(contract.month);
    if (this.spec.delivery) return this.periodAhead('month', contract.rank).first;
    const month = (this.nearbys ??= nearbyMonths(this.spec, this.curve, this.asOf + 1))[contract.rank - 1];
    if (month !== undefined) return month;
    throw new Failure(
      'insufficient-data',
      `${this.spec.id} has no nearby ${contract.rank} on ${toIso(this.curve.day)}.`,
      'Import more contracts, or choose a nearer one.',
    );
  }

  /** Counted among the periods that have not begun and that still trade tomorrow. */
  private periodAhead(kind: PeriodKind, rank: number): Period {
    const present = monthContaining(this.asOf);
    const stillTrades = (first: Month): boolean => {
      if (this.expiryOf(first) <= this.asOf) return false;
      if (!this.spec.delivery) return true;
      if (kind !== 'month') return this.calendar.cascadeOf(first) > this.asOf;
      return (
        this.calendar.lastDayAhead(first) > this.asOf ||
        this.quoteBy(present, this.asOf, firstDayOf(present)) !== undefined
      );
    };
    let gone = 0;
    while (!stillTrades(periodAfter(present, kind, gone + 1).first)) gone++;
    return periodAfter(present, kind, gone + rank);
  }

  /** The last trading day that came with the contract's quotes, or else the calendar's. */
  expiryOf(month: Month): Day {
    if (!this.expiries.has(month)) this.expiries.set(month, this.quotedExpiry(month) ?? this.calendar.expiryOf(month));
    return this.expiries.get(month)!;
  }

  /** The last day on which an option on a contract can end: its expiry, and for gas and power, before delivery. */
  lastDayAhead(month: Month): Day {
    return Math.min(this.expiryOf(month), this.spec.delivery ? this.calendar.lastDayAhead(month) : Infinity);
  }

  /** The contract that is, or will be, the front nearby on a day: up to and including its last. */
  frontOn(day: Day): Month {
    if (!this.calendar.hasExpiryRule) {
      const curve = day < this.asOf ? this.curveNear(day) : this.curve;
      return curve?.months[lowerBound(curve.expiries, day)] ?? this.noPrice(`The front ${this.spec.id} contract`, day);
    }
    let month = monthContaining(day);
    while (!this.calendar.isListed(month) || this.expiryOf(month) < day) month++;
    return month;
  }

  contract(month: Month): Price {
    const expiry = this.expiryOf(month);
    const known = this.known.get(expiry);
    if (known) return known;
    if (expiry <= this.asOf) return this.add(expiry, month, this.settlement(month, expiry));
    // The months of gas and power differ too much for the first that is quoted to stand for those before it.
    if (this.spec.delivery && month < this.curve.months[0]!) this.noPrice(this.nameOf(month), this.curve.day);
    const price = this.livePrice(expiry, () => this.nameOf(month));
    if (this.curve.months.includes(month)) return this.add(expiry, month, price);
    const unquoted = { market: this.spec.id, month: toIsoMonth(month), date: toIso(this.curve.day) };
    return this.add(expiry, month, price, this.today.noticeFor(expiry) ?? notice('interpolated-price', unquoted));
  }

  /** One that keeps its tenor is a factor apart from a contract or a fixed date that it happens to meet today. */
  delivery(day: Day, keepsTenor = false): Price {
    const known = (keepsTenor ? this.atTenors : this.known).get(day);
    if (known) return known;
    const what = (): string => `${this.spec.id} delivery on ${toIso(day)}`;
    const { months, expiries } = this.curve;
    const last = months.length - 1;
    const month =
      months[lowerBound(expiries, day)] ??
      months[last]! + Math.max(monthContaining(day) - monthContaining(expiries[last]!), 1);
    if (day >= this.asOf) return this.add(day, month, this.livePrice(day, what), this.today.noticeFor(day), keepsTenor);
    const past = this.curveNear(day);
    return this.add(day, month, (past && deliveryPrice(past, day)) ?? this.noPrice(what(), day));
  }

  /** A contract's settlement on a day that is not after the as-of date. */
  settlement(month: Month, day: Day): number {
    const quote = this.quoteBy(month, day, day - LONGEST_GAP_DAYS);
    if (!quote) return this.noPrice(this.nameOf(month), day);
    if (quote.day < day) {
      const gap = { market: this.spec.id, month: toIsoMonth(month), date: toIso(day), used: toIso(quote.day) };
      this.shared.notify(notice('stale-settlement', gap));
    }
    return quote.settle;
  }

  nameOf(month: Month): string {
    return `${this.spec.id} ${contractLabel(month)}`;
  }

  private add(delivery: Day, month: Month, value: number, doubt?: Notice, keepsTenor = false): Price {
    const slot = this.shared.nextSlot;
    const price = this.shared.add({
      kind: 'price',
      market: this.spec.id,
      delivery,
      month,
      keepsTenor,
      slot,
      value,
      notice: doubt,
    });
    (keepsTenor ? this.atTenors : this.known).set(delivery, price);
    return price;
  }

  private livePrice(delivery: Day, what: () => string): number {
    const price = this.today.price(delivery);
    if (price !== undefined) return price;
    throw new Failure(
      'insufficient-data',
      `${what()} lies more than a month past ${this.nameOf(this.curve.months.at(-1)!)}, the last contract quoted on ${toIso(this.curve.day)}.`,
      'Import longer contracts, or calibrate a model under Models and let it extend the curve.',
    );
  }

  noPrice(what: string, day: Day): never {
    throw new Failure('insufficient-data', `${what} has no price on ${toIso(day)}.`, 'Import the prices of that day.');
  }

  private curveNear(day: Day): Curve | undefined {
    const index = indexOnOrBefore(this.history, day);
    return index >= 0 && this.history.days[index]! >= day - LONGEST_GAP_DAYS ? curveAt(this.history, index) : undefined;
  }

  /** Contracts expire between three months before their month and one after. */
  private quotedExpiry(month: Month): Day | undefined {
    return (
      this.curve.expiries[this.curve.months.indexOf(month)] ??
      this.quoteBy(month, Math.min(this.asOf, firstDayOf(month + 2)), firstDayOf(month - 3))?.expiry
    );
  }

  /** A contract's last quote from one day back to another. */
  quoteBy(month: Month, latest: Day, earliest: Day): Quote | undefined {
    const { days, starts, months, expiries, settles } = this.history;
    for (let index = indexOnOrBefore(this.history, latest); index >= 0 && days[index]! >= earliest; index--) {
      for (let at = starts[index]!; at < starts[index + 1]! && months[at]! <= month; at++) {
        if (months[at] === month) return { day: days[index]!, month, expiry: expiries[at]!, settle: settles[at]! };
      }
    }
    return undefined;
  }
}
