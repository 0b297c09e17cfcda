import { perObject } from '../../../shared/domain/cache.ts';
import { DAYS_PER_YEAR, type Day } from '../../../shared/domain/dates.ts';
import type { Month } from '../../../shared/domain/months.ts';
import type { Notice } from '../../../shared/domain/notices/index.ts';
import type { StressTest } from '../../../shared/domain/risk/stress.ts';
import type { JointMove } from '../market/joint-moves.ts';
import type { MarketData } from '../market/market-data.ts';
import type { SmileAt } from '../market/surfaces/surface.ts';

/** A market's price, in its quoted units, for one delivery date or one contract's last trading day. */
export interface PriceFactor {
  readonly kind: 'price';
  readonly market: string;
  readonly delivery: Day;
  /** The contract, or for a delivery date the first contract that expires on or after it. */
  readonly month: Month;
  /** It is struck afresh each day at the same distance, as the forwards of the papers are. */
  readonly keepsTenor?: boolean;
}

/** What multiplies the implied volatility at one expiry and strike. It is 1 today. */
export interface VolatilityFactor {
  readonly kind: 'volatility';
  readonly market: string;
  readonly expiry: Day;
  /** Its strike, and the delivery of the price that this is measured against. Without them it stays at the money. */
  readonly struck?: { readonly strike: number; readonly delivery: Day };
  /** Today's smile at that expiry, if the market has a surface. */
  readonly smile?: SmileAt;
  /** Options are marked to it. Otherwise they keep a volatility of their own, which it moves only in scenarios. */
  readonly isMark: boolean;
}

/** What is added to a currency's zero rate for one payment date. It is 0 today. */
export interface ZeroRateFactor {
  readonly kind: 'zero-rate';
  readonly currency: string;
  readonly payment: Day;
}

/** What multiplies the worth of a currency in the reporting currency. It is 1 today. */
export interface ExchangeRateFactor {
  readonly kind: 'exchange-rate';
  readonly currency: string;
  readonly reporting: string;
}

/** A number in the market that can move, and that a value depends on. */
export type RiskFactor = PriceFactor | VolatilityFactor | ZeroRateFactor | ExchangeRateFactor;

/** Its market, or for a rate its currency. */
export const subjectOf = (factor: RiskFactor): string => ('market' in factor ? factor.market : factor.currency);

export type FactorOf<Kind extends RiskFactor['kind']> = Extract<RiskFactor, { kind: Kind }>;

/** Risk factors on one day. Those of one kind and market stand together, prices ascend by delivery, and volatilities follow prices. */
export interface FactorSet {
  readonly asOf: Day;
  readonly factors: readonly RiskFactor[];
  /** The value of each factor. */
  readonly today: Float64Array;
}

/** The factors of one kind and market. In the whole set they run from index `first` up to, not including, `end`. */
export interface Section<Factor extends RiskFactor = RiskFactor> extends FactorSet {
  readonly kind: Factor['kind'];
  /** For rates, the currency. */
  readonly market: string;
  readonly whole: FactorSet;
  readonly factors: readonly Factor[];
  readonly first: number;
  readonly end: number;
}

function newSections(whole: FactorSet): Section[] {
  const { asOf, factors, today } = whole;
  const sections: Section[] = [];
  for (let first = 0, end = 0; first < factors.length; first = end) {
    const { kind } = factors[first]!;
    const market = subjectOf(factors[first]!);
    while (end < factors.length && factors[end]!.kind === kind && subjectOf(factors[end]!) === market) end++;
    sections.push({
      kind,
      market,
      whole,
      asOf,
      first,
      end,
      factors: factors.slice(first, end),
      today: today.slice(first, end),
    });
  }
  return sections;
}

export const sectionsOf: (whole: FactorSet) => readonly Section[] = perObject(newSections);

/** The same for a section of any set of factors. */
export const sectionKey = ({ kind, market }: Section): string => `${kind} ${market}`;

export type CurveSection = Section<PriceFactor>;

/** The prices, market by market. */
export const curvesOf = (set: FactorSet): CurveSection[] =>
  sectionsOf(set).filter((section): section is CurveSection => section.kind === 'price');

export const marketsIn = (set: FactorSet): string[] => curvesOf(set).map(({ market }) => market);

export const deliveriesOf = ({ factors }: CurveSection): Day[] => factors.map(({ delivery }) => delivery);

/** Calendar days to the last delivery. */
export const longestTenorOf = ({ asOf, factors }: CurveSection): number => factors.at(-1)!.delivery - asOf;

/** Calendar days to the middle delivery. */
export const middleTenorOf = ({ asOf, factors }: CurveSection): number => factors[factors.length >> 1]!.delivery - asOf;

/** How many days out a curve is fitted and drawn: to the last delivery, and at least a year. */
export const reachOf = (curve: CurveSection): number => Math.max(longestTenorOf(curve), DAYS_PER_YEAR);

/**
 * Moves the `values` of a block of a whole set on `day`: each path by its own scale times the move that it picks. For
 * volatilities, `lifts` has what each path adds to every change in their logs.
 */
export type Replay = (
  values: Float64Array,
  picks: Int32Array,
  scales: Float64Array,
  day: Day,
  lifts?: Float64Array,
) => void;

/** Has one path take the move at an index as it came. */
export const replayOnce = (replay: Replay, values: Float64Array, day: Day, pick = 0): void =>
  replay(values, Int32Array.of(pick), Float64Array.of(1), day);

/** The past moves that paths pick from, and how they apply to today. */
export interface Replaying {
  readonly data: MarketData;
  readonly moves: readonly JointMove[];
  /** Those of the moves, in their order. */
  readonly markets: readonly string[];
  /** A price that keeps its tenor takes the past move at that tenor. Otherwise it follows its neighbouring contracts. */
  readonly tenors: boolean;
  /**
   * A volatility takes the past change at a fixed strike, which has that day's slide along the smile in it. Otherwise it
   * takes the change at its moneyness, and slides along today's smile.
   */
  readonly strikes?: boolean;
  /** Each move is replayed many times, so what is worked out for it is worth keeping. */
  readonly repeats?: boolean;
}

/** What one section would gain in each of some past moves, to first order: all that a volatility filter reads. */
export interface PnlSeries {
  readonly pnl: Float64Array;
  readonly contracts?: {
    /** The front contract's expiry in each move, and then today. */
    readonly fronts: Int32Array;
    /** The weekdays to that expiry when a move began. */
    daysLeft(move: number): number;
    /** The money held in today's front contract, long or short. */
    readonly inFront: number;
    /** Where that is not 0, the mean size of that contract's own P&L. */
    frontPnlSize(): number;
    /** Adds what the contracts that stand in during move `of` gained in each move from `from` up to, not including, `to`. */
    addOwnPnl(totals: Float64Array, from: number, to: number, of: number): void;
  };
}

/** All that risk knows of one kind of factor. Each method throws `insufficient-data` where the history falls short. */
export interface FactorKind<Factor extends RiskFactor> {
  /** The values that came on a later day. */
  observed(section: Section<Factor>, data: MarketData, day: Day): ArrayLike<number>;
  replay(section: Section<Factor>, replaying: Replaying): Replay;
  /** Puts into `values`, those of the whole set, the section's straight after a stress test. */
  shock(section: Section<Factor>, data: MarketData, test: StressTest, values: Float64Array): void;
  /** What stands in, or is missing, where its history does not cover some moves. */
  gaps?(section: Section<Factor>, data: MarketData, moves: readonly JointMove[]): Notice[];
}
