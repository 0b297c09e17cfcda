import type {
  CalibrationSettings,
  ModelListing,
  ParameterEstimate,
  Unit,
} from '../../../shared/domain/models/calibration.ts';
import type { DatedSeries, Study } from '../../../shared/domain/models/diagnostics.ts';
import type { Notice } from '../../../shared/domain/notices/index.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import type { Rates } from '../../../shared/domain/rates.ts';
import type { Dynamics, Vector } from './engine/dynamics.ts';
import type { Values } from './engine/parameters.ts';
import type { Sample } from './sample.ts';

export interface Factor {
  readonly label: string;
  /** A `log-price` is shown as the price. */
  readonly unit: Unit | 'log-price';
}

/** What a model is fitted to. Every `auto` in the settings has been decided. */
export interface Evidence {
  readonly sample: Sample;
  readonly settings: CalibrationSettings;
  readonly rates: Rates;
}

export interface Estimation {
  /** Follows the model's name when the evidence allowed only a special case of it. */
  readonly variant?: string;
  readonly parameters: readonly ParameterEstimate[];
  /** The log-likelihood that each start reached, the best first, for a model fitted by maximum likelihood. */
  readonly reached?: readonly number[];
  /** Whether the standard errors allow for pricing errors that persist. */
  readonly allowsForPersistence?: boolean;
  readonly notices: readonly Notice[];
  readonly notes: readonly string[];
}

/**
 * Every model is affine, and all but one Gaussian, so curves, volatilities, forecasts and scenarios all come from its `dynamics`.
 * Models differ in how their parameters are estimated and how their factors are read from the quotes.
 */
export interface Model extends ModelListing {
  /** Dates with fewer contracts than this are left out. */
  readonly minContracts: number;
  /** For a model that can use thinner dates: how many contracts it must often see together to tell its factors apart. */
  readonly curveContracts?: number;
  /** Contracts with fewer days to run are left out, whatever the settings say. */
  readonly minDays?: number;

  dynamics(values: Values): Dynamics;
  estimate(evidence: Evidence, progress: Progress): Estimation;
  /** The factors on each date, `WIDTH` to a date, from the quotes up to that date and no later. */
  states(evidence: Evidence, values: Values): Float64Array;
  /** What to draw through time. */
  series(evidence: Evidence, values: Values): DatedSeries[];
  /**
   * For a model whose parameters vary with time from today: the variance that builds up between two times in the log
   * price of the future that matures at a third, all in years.
   */
  varianceBetween?(values: Values): (from: number, to: number, maturity: number) => number;
  /**
   * For a model that fits today's curve exactly: how it goes on past the last contract, which has `years` to run. It takes
   * and gives log prices without seasonality.
   */
  curveBeyond?(values: Values, state: Vector, last: { years: number; value: number }): (years: number) => number;
  /** Pictures by maturity that only this model gives, on the sample's last date. */
  studies?(evidence: Evidence, values: Values): Study[];
}
