import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import type { Rates } from '../../../shared/domain/rates.ts';
import type { Random } from '../numerics/random.ts';
import type { History } from './history.ts';

/** A calibrated model as valuation and risk use it. Each method reads the history up to `asOf` and no further. */
export interface CurveModel {
  /** How results name it: `Schwartz–Smith (calibration 12)`. */
  readonly name: string;
  readonly market: string;
  /** The first and last days of the prices it was fitted to. */
  readonly fittedFrom: Day;
  readonly fittedTo: Day;
  /** The day of the implied volatilities that it was made to match, if any. */
  readonly impliedOn?: Day;
  /** Whether the logarithm of a futures price is Gaussian, or the price itself. */
  readonly link: 'log' | 'price';

  /** Prices for deliveries past the last contract quoted on `asOf`, joined to that contract's settlement. */
  extension(history: History, asOf: Day): (delivery: Day) => number;

  /**
   * The variance that builds up over the `expiry` years after `asOf` in the (log) price of the future that matures in
   * `maturity` years: what Black's or Bachelier's formula needs.
   */
  readonly futuresVariance: (expiry: number, maturity: number, history: History, asOf: Day) => number;

  /**
   * What multiplies that futures price in the formula when interest rates are stochastic (Miltersen and Schwartz). It is
   * 1 for every other model.
   */
  readonly rateAdjustment: (expiry: number, maturity: number) => number;

  /**
   * Draws the model's factors on each calendar day from `asOf` to `horizon`, under the real-world measure. The answer
   * gives the change in a delivery's (log) price by a day, in each draw. A delivery stops moving on its date.
   */
  readonly drawChanges: (
    history: History,
    request: { asOf: Day; horizon: Day; draws: number; random: Random },
  ) => (delivery: Day, day: Day) => (draw: number) => number;

  /**
   * The same model and settings fitted afresh, from one start, to a period of the same length that ends on `day`. It
   * reads no later price, and none of these parameters.
   */
  refitted(history: History, rates: Rates, day: Day, progress?: Progress): CurveModel;
}

/** Implied volatilities older than this say little of a day's options. */
export const IMPLIED_DAYS = 7;

/** For whatever is priced on `asOf` with a model's volatilities. */
export function oldImplied({ name, impliedOn = Infinity }: CurveModel, asOf: Day): Notice[] {
  return impliedOn < asOf - IMPLIED_DAYS ? [notice('old-implied', { model: name, date: toIso(impliedOn) })] : [];
}
