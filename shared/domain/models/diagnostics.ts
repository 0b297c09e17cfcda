import type { IsoDate } from '../dates.ts';
import type { ErrorSummary, Unit } from './calibration.ts';

/** A value at a number of years from some date. */
type ByYears = readonly (readonly [years: number, value: number])[];

/** Lines by maturity that only one model gives. */
export interface Study {
  readonly title: string;
  readonly quantity: string;
  readonly unit: Unit;
  readonly lines: readonly { readonly name: string; readonly points: ByYears }[];
}

/** A factor, or something else that a model reads from the quotes, on each of the diagnostics' dates. */
export interface DatedSeries {
  readonly label: string;
  readonly unit: Unit;
  readonly values: readonly (number | null)[];
}

export interface ErrorRow {
  readonly label: string;
  readonly inSample: ErrorSummary | null;
  readonly outOfSample: ErrorSummary | null;
}

export const ERROR_GROUPINGS = ['maturity', 'nearby', 'year', 'month'] as const;
export type ErrorGrouping = (typeof ERROR_GROUPINGS)[number];

/** Annual, of the log price for a log model and otherwise of the price. */
export interface TenorVolatility {
  readonly months: number;
  readonly model: number;
  readonly realised: number | null;
}

interface TenorCorrelation {
  readonly months: readonly [number, number];
  readonly model: number;
  readonly realised: number | null;
}

/** How well a calibration describes its history. It is derived on demand and never stored. */
export interface Diagnostics {
  /** The fitted dates, then those out of sample. */
  readonly dates: readonly IsoDate[];
  readonly series: readonly DatedSeries[];
  readonly errors: Readonly<Record<ErrorGrouping, readonly ErrorRow[]>>;
  readonly volatilities: readonly TenorVolatility[];
  readonly correlations: readonly TenorCorrelation[];
}

/** The spot price at a future date: its mean, and its 5%, 25%, 75% and 95% quantiles. */
export interface ForecastPoint {
  readonly date: IsoDate;
  readonly mean: number;
  readonly quantiles: readonly [number, number, number, number];
}

/** What a calibration says on one date. */
export interface DayFit {
  readonly date: IsoDate;
  /** Every contract quoted that day. Those that are not `fitted` were left out by the settings or the model. */
  readonly contracts: readonly { label: string; expiry: IsoDate; market: number; model: number; fitted: boolean }[];
  /** The model's own curve, from the day itself to the last contract. */
  readonly curve: readonly (readonly [delivery: IsoDate, price: number])[];
  /** Past the last contract and joined to it: the prices that valuation would use. Empty for a polynomial. */
  readonly extension: readonly (readonly [delivery: IsoDate, price: number])[];
  readonly forecasts: Readonly<Record<'realWorld' | 'riskNeutral', readonly ForecastPoint[]>>;
  /** The front contract's later settlements, to hold the forecasts against. */
  readonly outcome: readonly (readonly [date: IsoDate, price: number])[];
  readonly studies: readonly Study[];
}
