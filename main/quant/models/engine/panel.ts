/** Observations as the filter reads them: those of date `i` run from `starts[i]` to `starts[i + 1]`. */
export interface Panel {
  readonly starts: Int32Array;
  /** The distinct spans between dates, in years. */
  readonly gaps: readonly number[];
  /** For each date, 1 + the index in `gaps` of the span before it. The first date has 0: it starts from the prior. */
  readonly moves: Int32Array;
  /** For a square-root model, which has two factors: what multiplies the covariance of the move into each date. */
  readonly noiseLevels?: Float64Array;

  /** The (log) price of each quote, or a short rate. */
  readonly values: Float64Array;
  /** Its maturity in ticks, which is its row in the table of loadings. A short rate has the row after the longest. */
  readonly rows: Int32Array;
  /** Its measurement error, as an index in the list of them. */
  readonly groups: Int32Array;
  /** Its contract's month, from 0 to 11, or `NO_SEASON`. */
  readonly seasons: Int32Array;

  /** A day, or for a panel of whole months a month, in years. */
  readonly tick: number;
  /** The longest maturity, in ticks. */
  readonly longest: number;
  readonly groupCount: number;
}

export const NO_SEASON = 12;
