import { z } from 'zod';
import { isoDate } from '../dates.ts';
import { RECALIBRATION_DAYS, schemeId, schemeSettings, STANDARD_SCHEMES } from '../schemes.ts';

export const backtestSettings = schemeSettings.extend({
  schemes: z
    .array(schemeId)
    .min(1, 'must name at least one scheme')
    .overwrite((ids) => [...new Set(ids)])
    .default([...STANDARD_SCHEMES]),
  /** The first and last as-of dates. Left out, they are the first and last that the prices allow. */
  from: isoDate.optional(),
  to: isoDate.optional(),
  /** Test the positions of `asOf`, or of the latest prices, as the same trade would have stood on each date. */
  rolled: z.boolean().optional(),
  asOf: isoDate.optional(),
  recalibrateEvery: schemeSettings.shape.recalibrateEvery.unwrap().default(RECALIBRATION_DAYS),
});
export type BacktestSettings = z.infer<typeof backtestSettings>;

/** The confidence levels of the coverage grid. */
export const LEVELS = [0.6, 0.7, 0.8, 0.9, 0.95, 0.99] as const;
/** The levels by which schemes are judged and ranked. */
export const JUDGED_LEVELS = [0.95, 0.99] as const;
/** The level of the expected shortfall that is tested. */
export const SHORTFALL_LEVEL = 0.975;
/** The level of the Basel traffic light, and the dates it looks back over. */
export const BASEL_LEVEL = 0.99;
export const BASEL_DAYS = 250;
/** With fewer forecasts, not even one exceedance is expected at 99%. */
export const FEWEST_FORECASTS = 100;
export const isTooShort = ({ days }: { readonly days: number }): boolean => days < FEWEST_FORECASTS;
/** A test rejects below this p-value. */
export const SIGNIFICANCE = 0.05;

/** The left tail holds the losses and the right the gains. */
export const TAILS = ['left', 'right'] as const;
export type Tail = (typeof TAILS)[number];

/** The quantiles of P&L that a backtest keeps for each day. */
export const PROBABILITIES = [0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99] as const;

/** The place among `PROBABILITIES` of the quantile that bounds a tail at one of `LEVELS`. */
export function placeOfBound(level: number, tail: Tail): number {
  const place = PROBABILITIES.findIndex((probability) => probability === level);
  return tail === 'right' ? place : PROBABILITIES.length - 1 - place;
}

export const isJudged = ({ level }: { level: number }): boolean => JUDGED_LEVELS.some((judged) => judged === level);
