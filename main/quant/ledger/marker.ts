import { attemptOr } from '../../../shared/domain/attempt.ts';
import { memoised } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import { Failure, failureOf } from '../../../shared/domain/errors.ts';
import { instrumentKey, isRolling, unitOf } from '../../../shared/domain/ledger/lines.ts';
import { exercisedFuture } from '../../../shared/domain/markets/options.ts';
import { toIsoMonth } from '../../../shared/domain/months.ts';
import { describePosition } from '../../../shared/domain/portfolios/describe.ts';
import { marketsOf, type Position } from '../../../shared/domain/positions.ts';
import { futureOf } from '../../../shared/domain/risk/analyses.ts';
import { observedPath } from '../factors/index.ts';
import { historyOf, type MarketData } from '../market/market-data.ts';
import { sum } from '../numerics/statistics.ts';
import { signOf } from '../pricing/formulas/european.ts';
import type { Holding } from '../pricing/holding.ts';
import { directly } from '../pricing/horizon.ts';
import { holdingOf } from '../pricing/instruments/index.ts';
import { withMarksOf } from '../pricing/marks.ts';
import { pricePortfolio } from '../pricing/price-portfolio.ts';
import { Pricing } from '../pricing/pricing.ts';
import { valuerOf } from '../pricing/sensitivities.ts';
import { valuePositions } from '../pricing/valuation.ts';
import { latestBy, type Fill, type Line } from './line.ts';

/** The gain on one unit is linear in the price that it was bought at: `worth` less that price times `perPoint`. */
export interface Gain {
  readonly worth: number;
  readonly perPoint: number;
}

/** One unit on one day, in the portfolio's currency. */
export interface Mark extends Gain {
  /** The part that has been paid already, such as a swap's past months. */
  readonly paid: Gain;
}

export interface Exercise {
  readonly day: Day;
  /** What one option becomes, at its strike. */
  readonly future: Position;
  readonly strike: number;
}

/** A premium with no time value implies none, which a position cannot state. */
const LEAST_VOLATILITY = 1e-9;

export const isImplied = (held: Position): boolean => 'volatility' in held && held.volatility.kind === 'implied';

const NOTHING: Gain = { worth: 0, perPoint: 0 };

/** For questions whose answers do not depend on volatility. A normal one suits any price. */
const anyMarks = (held: Position): Position =>
  ('volatility' in held ? { ...unitOf(held), volatility: { kind: 'normal', value: 1 } } : unitOf(held)) as Position;

/** Values single units of instruments on any day up to `lastDay`, through the same pricing as every other figure. */
export class Marker {
  readonly data: MarketData;
  readonly currency: string;
  readonly lastDay: Day;
  private readonly pricingOn = memoised((day: Day) => new Pricing(this.data, day, this.currency));
  private readonly units = new Map<string, Position>();
  private readonly marks = new Map<object, (day: Day) => Mark>();
  private readonly premiumPoints = new Map<Position, [lotValue: number, perPoint: number]>();

  constructor(data: MarketData, currency: string, lastDay: Day) {
    this.data = data;
    this.currency = currency;
    this.lastDay = lastDay;
  }

  /** One object for each instrument, so that books share its marks. */
  private readonly shared = memoised((held: Position): Position => {
    const key = instrumentKey(held);
    if (!this.units.has(key)) this.units.set(key, anyMarks(held));
    return this.units.get(key)!;
  });

  private holding(unit: Position, day: Day, tradePrice: number): Holding {
    const unquoted = this.unquotedMarket(unit);
    if (unquoted === undefined) return holdingOf({ ...unit, tradePrice }, this.pricingOn(day))!;
    throw new Failure(
      'insufficient-data',
      `${unquoted} has no prices in this workspace.`,
      'Import its settlements first.',
    );
  }

  private readonly unquotedMarket = memoised((unit: Position) =>
    marketsOf([unit]).find((id) => !this.data.histories.has(id)),
  );

  private gainAt(unit: Position, day: Day, price: number): [total: number, paid: number] {
    const pricing = this.pricingOn(day);
    const holding = this.holding(unit, day, price);
    const paid = holding.realised?.() ?? 0;
    return [valuerOf(holding, pricing, directly(day))(pricing.values()) + paid, paid];
  }

  /** A premium is not discounted, so what a point of it costs changes with the exchange rate alone. */
  private premiumPoint(held: Position, day: Day): number {
    const unit = this.shared(held);
    const lotValue = this.pricingOn(day).lotValue(unit.market);
    if (this.premiumPoints.get(unit)?.[0] !== lotValue) {
      this.premiumPoints.set(unit, [lotValue, this.gainAt(unit, day, 0)[0] - this.gainAt(unit, day, 1)[0]]);
    }
    return this.premiumPoints.get(unit)![1];
  }

  private unitMark(unit: Position, instrument: Position, day: Day): Mark {
    const [worth, paid] = this.gainAt(unit, day, 0);
    if ('volatility' in unit) return { worth, perPoint: this.premiumPoint(instrument, day), paid: NOTHING };
    const [less, paidLess] = this.gainAt(unit, day, 1);
    // What these have paid is their cost, and no gain.
    const isPrepaid = unit.type === 'curve-derivative' || unit.type === 'inventory';
    return { worth, perPoint: worth - less, paid: isPrepaid ? NOTHING : { worth: paid, perPoint: paid - paidLess } };
  }

  private readonly expiries = memoised((unit: Position) =>
    isRolling(unit)
      ? Infinity
      : attemptOr(
          () => this.holding(unit, this.lastDay, 0).expiry,
          () => Infinity,
        ),
  );

  /** One that cannot be priced counts as open, so that valuing it says why. */
  expiryOf(held: Position): Day {
    return this.expiries(this.shared(held));
  }

  /** Whether it is paid at a later date, as a forward is, and not margined. */
  isDeferred(held: Position, day: Day): boolean {
    if ('volatility' in held) return false;
    return attemptOr(
      () => (this.holding(this.shared(held), day, 0).flows ?? []).some(({ payment }) => payment !== undefined),
      () => false,
    );
  }

  /** A position whose volatility is the number that its premium implied on a day, if the prices give one. */
  withMarks(held: Position, day: Day): Position {
    if (!isImplied(held) || day > this.lastDay || this.unquotedMarket(this.shared(held))) return held;
    const marked = withMarksOf(day, [held], this.data)[0]!;
    if (!('volatility' in marked) || !('value' in marked.volatility)) return marked;
    return {
      ...marked,
      volatility: { ...marked.volatility, value: Math.max(marked.volatility.value, LEAST_VOLATILITY) },
    };
  }

  private readonly markedUnit = memoised((marked: Position): Position => {
    if (!isImplied(marked)) return unitOf(marked);
    const { problem } = valuePositions([marked], this.data, this.lastDay).positions[0]!;
    throw problem
      ? failureOf(problem)
      : new Failure('insufficient-data', `${describePosition(marked)} has no volatility.`, 'Give it one.');
  });

  /** The units that value a line on a day, each with its weight. */
  private partsOf(line: Line, day: Day): [unit: Position, weight: number][] {
    const marking = day < this.expiryOf(line.unit) ? latestBy(line.markings, day) : undefined;
    return (
      marking?.parts.map(({ marked, weight }) => [this.markedUnit(marked()), weight]) ?? [[this.shared(line.unit), 1]]
    );
  }

  /** A line's mark on any day. Lines that are marked alike share the work. */
  marksOf(line: Line): (day: Day) => Mark {
    const owner = line.markings.length > 0 ? line.markings : this.shared(line.unit);
    if (!this.marks.has(owner))
      this.marks.set(
        owner,
        memoised((day) => this.mark(line, day)),
      );
    return this.marks.get(owner)!;
  }

  private mark(line: Line, day: Day): Mark {
    const parts = this.partsOf(line, day);
    const marks = parts.map(([unit]) => this.unitMark(unit, line.unit, day));
    return marks.length === 1
      ? marks[0]!
      : { ...marks[0]!, worth: sum(marks.map(({ worth }, i) => parts[i]![1] * worth)) };
  }

  /** All that a line with nothing open needs. */
  perPoint(line: Line, day: Day): number {
    return 'volatility' in line.unit ? this.premiumPoint(line.unit, day) : this.marksOf(line)(day).perPoint;
  }

  priceOf(line: Line, fill: Fill): number {
    if (fill.price !== undefined) return fill.price;
    const { worth, perPoint } = this.marksOf(line)(fill.day);
    return worth / perPoint;
  }

  /** What one unit, struck at the market on one day, has gained by another. */
  restruckGain(line: Line, from: Day, to: Day): number {
    const gains = this.partsOf(line, from).map(([unit, weight]) => {
      this.holding(unit, from, 0);
      const priced = pricePortfolio([unit], this.data, from, this.currency);
      return weight * priced.pnl(observedPath(priced, this.data, to))[0]!;
    });
    return sum(gains);
  }

  /** What an option became, if it has ended in the money and its future still traded after `since`. */
  exerciseOf(held: Position, since: Day): Exercise | undefined {
    if (held.type !== 'option') return undefined;
    const day = this.expiryOf(held);
    const month = day <= this.lastDay ? exercisedFuture(historyOf(this.data, held.market).market, held) : undefined;
    if (month === undefined) return undefined;
    const { market, quantityIn, strike } = held;
    const future = { ...futureOf({ market, month: toIsoMonth(month) }, signOf(held.right)), quantityIn };
    if (this.expiryOf(future) <= Math.max(day, since)) return undefined;
    return this.gainAt(this.shared(held), day, 0)[0] > 0 ? { day, future, strike } : undefined;
  }
}
