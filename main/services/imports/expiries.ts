import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { Failure, required } from '../../../shared/domain/errors.ts';
import { builtInMarket, builtInMarketCalled } from '../../../shared/domain/markets/built-in.ts';
import { contractLabel, firstDayOf, monthContaining, type Month } from '../../../shared/domain/months.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { monthOn } from '../../files/contract-names.ts';
import type { NamedSeries } from '../../files/layouts/layout.ts';
import type { Notes } from '../../files/notes.ts';
import { Question } from '../../files/question.ts';
import { hasPrices } from '../../files/read-files.ts';
import { badInput } from '../../files/sheet.ts';
import { calendarOf, type MarketCalendar } from '../../quant/market/calendar.ts';

/** How many months before its contract month a last trading day can fall, and how many after. */
const [EARLIEST, LATEST] = [3, 2];
/** Exchanges move an expiry by a few days. A date further from every contract's is a mistake. */
const LARGEST_SHIFT = 10;
/** A holiday beside a weekend moves one this far. */
const USUAL_SHIFT = 3;

/** A market's last trading days: those the files state, over those stored, over its rule. */
export class Expiries {
  private readonly market: Specification;
  private readonly notes: Notes;
  private readonly rule: MarketCalendar;
  private readonly dated: Map<Month, Day>;
  /** Those that the files state. */
  readonly stated = new Map<Month, Day>();

  constructor(market: Specification, stored: ReadonlyMap<Month, Day>, series: readonly NamedSeries[], notes: Notes) {
    this.market = market;
    this.notes = notes;
    this.rule = calendarOf(market);
    this.dated = new Map(stored);
    // A table outranks the expiries beside the prices, and names go first since they say which contract a date is.
    const tables = this.state(series.filter((one) => !hasPrices(one)));
    this.state(series.filter(hasPrices), tables);
    this.refuseAnotherProduct(series);
  }

  /** An exchange moves one expiry now and then. Dates that all miss its calendar, and do not name it, are not its own. */
  private refuseAnotherProduct(series: readonly NamedSeries[]): void {
    const { id } = this.market;
    const unnamed = series.filter(
      ({ name, expiry }) => expiry !== undefined && builtInMarketCalled(name.root ?? '')?.id !== id,
    );
    const [first] = unnamed;
    const stated = [...this.stated];
    if (!first || !builtInMarket(id) || !this.rule.hasExpiryRule || stated.length < 2) return;
    const shiftOf = ([month, expiry]: [Month, Day]): number => Math.abs(this.rule.expiryOf(month) - expiry);
    const ofOptions = stated.filter((one) => shiftOf(one) > 0 && this.rule.optionExpiryOf(one[0]) === one[1]);
    const areOptions = ofOptions.length > 1 && 2 * ofOptions.length > stated.length;
    if (!areOptions && !stated.every((one) => shiftOf(one) > USUAL_SHIFT)) return;
    throw badInput(
      first.place,
      areOptions
        ? `these are the last days of ${id}'s options, and not of its futures.`
        : `none of these expiries is within ${USUAL_SHIFT} days of ${id}'s own, so they may be another product's.`,
      `Check the market. If they are right, name the contracts in full, as in ${id}Z24.`,
    );
  }

  private state(series: readonly NamedSeries[], overruled = new Map<Month, string>()): Map<Month, string> {
    const places = new Map<Month, string>();
    const namedFirst = [...series].sort((a, b) => Number(a.name.kind === 'expiry') - Number(b.name.kind === 'expiry'));
    for (const one of namedFirst) {
      if (one.expiry === undefined) continue;
      const month = this.monthOf(one, one.expiry);
      const [earlier, place] = [this.stated.get(month), places.get(month)];
      if (overruled.has(month)) continue;
      if (place !== undefined && earlier !== one.expiry) {
        throw badInput(
          one.place,
          `${contractLabel(month)} expires on ${toIso(one.expiry)} here, but on ${toIso(required(earlier))} at ${place}.`,
        );
      }
      places.set(month, place ?? one.place);
      this.stated.set(month, one.expiry);
      this.dated.set(month, one.expiry);
    }
    return places;
  }

  /** The contract of a series that comes with its expiry. */
  monthOf({ name, place }: NamedSeries, expiry: Day): Month {
    const near = monthContaining(expiry);
    if (name.kind !== 'month') return this.monthExpiring(expiry, place);
    const month = monthOn(name, firstDayOf(near - LATEST));
    if (month - near <= EARLIEST && near - month <= LATEST) return month;
    throw badInput(place, `${toIso(expiry)} cannot be the expiry of the ${contractLabel(month)} contract.`);
  }

  private monthExpiring(expiry: Day, place: string): Month {
    const near = monthContaining(expiry);
    const months = Array.from({ length: EARLIEST + LATEST + 1 }, (_, i) => near - LATEST + i);
    const shift = (month: Month): number => Math.abs((this.find(month) ?? Infinity) - expiry);
    const closest = months.reduce((best, month) => (shift(month) < shift(best) ? month : best));
    if (shift(closest) <= LARGEST_SHIFT) return closest;
    if (this.rule.hasExpiryRule) {
      throw badInput(
        place,
        `no ${this.market.id} contract expires within ${LARGEST_SHIFT} days of ${toIso(expiry)}.`,
        'Check the market, or name the contracts in the file.',
      );
    }
    this.notes.warn('named-for-expiry', { market: this.market.id });
    return near;
  }

  private find(month: Month): Day | undefined {
    return this.dated.get(month) ?? (this.rule.hasExpiryRule ? this.rule.expiryOf(month) : undefined);
  }

  private unknown(what: string): Question {
    return new Question(
      'expiries',
      `${this.market.id} has no expiry rule, and no table of expiries gives ${what}.`,
      'Add a table with --expiries FILE, or start a new market from one with the same calendar, as in --like CL.',
    );
  }

  of(month: Month): Day {
    const expiry = this.find(month);
    if (expiry === undefined) throw this.unknown(`the last trading day of ${contractLabel(month)}`);
    return expiry;
  }

  /** A function from each day, asked in ascending order from `first`, to its contract at a rank. */
  nearbyFinder(rank: number, first: Day): (day: Day) => Month {
    // Without a rule, the table also says which months are listed.
    const table = this.rule.hasExpiryRule ? undefined : [...this.dated.keys()].sort((a, b) => a - b);
    const listed: Month[] = table ?? [];
    let next = monthContaining(first) - LATEST;
    const contractAt = (place: number): Month | undefined => {
      for (; !table && listed.length <= place; next++) if (this.rule.isListed(next)) listed.push(next);
      return listed[place];
    };
    if (table && this.startsAfter(table, first)) throw this.unknown(`the front contract on ${toIso(first)}`);
    let front = 0;
    return (day) => {
      for (let month; (month = contractAt(front)) !== undefined && this.of(month) < day;) front++;
      const month = contractAt(front + rank - 1);
      if (month === undefined) throw this.unknown(`nearby ${rank} on ${toIso(day)}`);
      return month;
    };
  }

  /** Whether a contract before the table's first could still have been trading on `day`. */
  private startsAfter(table: readonly Month[], day: Day): boolean {
    const days = table.map((month) => this.of(month));
    const longestGap = days.reduce((gap, expiry, i) => Math.max(gap, expiry - (days[i - 1] ?? expiry)), 31);
    return (days[0] ?? Infinity) - day > longestGap;
  }
}

/** Curves are ordered by expiry, so a later contract that expires first would scramble them. */
export function checkExpiryOrder(market: string, expiries: ReadonlyMap<Month, Day>): void {
  const contracts = [...expiries].sort(([a], [b]) => a - b);
  contracts.forEach(([month, expiry], i) => {
    const [earlierMonth = 0, earlierExpiry = -Infinity] = contracts[i - 1] ?? [];
    if (expiry > earlierExpiry) return;
    throw new Failure(
      'invalid-input',
      `${market} ${contractLabel(month)} would expire on ${toIso(expiry)}, which is not after ${contractLabel(earlierMonth)} on ${toIso(earlierExpiry)}.`,
      'Correct the expiries and try again.',
    );
  });
}
