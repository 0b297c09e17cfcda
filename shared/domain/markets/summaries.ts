import type { IsoDate } from '../dates.ts';
import type { Maturity } from '../maturities.ts';
import type { IsoMonth } from '../months.ts';
import type { CurrencyPair, Rates, ZeroCurve } from '../rates.ts';
import type { Specification } from '../specifications.ts';

export interface Coverage {
  readonly firstDate: IsoDate;
  readonly lastDate: IsoDate;
  readonly dayCount: number;
  readonly contractCount: number;
  readonly quoteCount: number;
  readonly constantMaturity: boolean;
  /** The business days after the last prices and before today. Null for a simulated market, which is never late. */
  readonly daysBehind: number | null;
}

export interface MarketSummary {
  readonly market: Specification;
  readonly builtIn: boolean;
  /** Null while it has no prices. */
  readonly prices: Coverage | null;
}

export interface CurveQuote {
  readonly contract: IsoMonth;
  readonly expiry: IsoDate;
  /** Calendar days to expiry. */
  readonly days: number;
  readonly settle: number;
  /** Of the same contract, since the trading day before. */
  readonly change: number | null;
  /** Null for a contract that the quadratic fit leaves out. */
  readonly fitted: number | null;
}

/** A month, quarter, season or year as it is quoted. */
export interface ProductView {
  readonly contract: Maturity;
  /** The units in one lot. */
  readonly volume: number;
  readonly settle: number;
  readonly change: number | null;
  /** The mean of its months on the curve, by volume. Null once one of them has expired. */
  readonly implied: number | null;
  readonly disagrees: boolean;
}

export interface CurveFit {
  readonly level: number;
  readonly slope: number;
  readonly curvature: number;
  readonly rSquared: number;
}

export interface CurveView {
  readonly date: IsoDate;
  /** The trading days on either side. */
  readonly previous: IsoDate | null;
  readonly next: IsoDate | null;
  readonly quotes: readonly CurveQuote[];
  readonly fit: CurveFit | null;
  /** How many more contracts the fit would need. */
  readonly lacking: number;
}

/** One value per date, null where there is none. */
export type DailyValues = readonly (number | null)[];

export interface NearbyHistory {
  readonly dates: readonly IsoDate[];
  /** The contract of rank 1 on each date. */
  readonly fronts: readonly IsoMonth[];
  /** By ascending rank, from 1. A rank that is never quoted is left out. */
  readonly nearbys: readonly { readonly rank: number; readonly settles: DailyValues }[];
}

export type FactorHistory = Readonly<Record<keyof CurveFit, DailyValues>> & {
  readonly dates: readonly IsoDate[];
  /** The days with too few contracts to fit. */
  readonly unfitted: number;
  /** How many more contracts the fit would need on the latest day. */
  readonly lacking: number;
};

export interface ContractDates {
  readonly contract: IsoMonth;
  readonly expiry: IsoDate;
  readonly optionExpiry: IsoDate | null;
  readonly source: 'rule' | 'exception' | 'imported';
}

export interface ExchangeSummary extends CurrencyPair {
  readonly firstDate: IsoDate;
  readonly lastDate: IsoDate;
  /** The latest by the date asked for, if the history has begun by then. */
  readonly rate: number | null;
}

export interface RatesView extends Pick<Rates, 'flat' | 'exchange'> {
  readonly exchangeHistories: readonly ExchangeSummary[];
  /** The currencies that have zero curves. An empty one stands for curves that serve any currency. */
  readonly currencies: readonly string[];
  /** Those of the currency asked for, or else of the first. */
  readonly zeroCurves: {
    readonly count: number;
    readonly firstDate: IsoDate;
    readonly lastDate: IsoDate;
    /** The one in force on the date asked for. */
    readonly shown: ZeroCurve;
  } | null;
}
