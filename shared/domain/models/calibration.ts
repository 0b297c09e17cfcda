import { z } from 'zod';
import { isoDate } from '../dates.ts';
import { marketId, marketSpec } from '../market.ts';
import { notices } from '../notices/index.ts';
import type { SavedRun } from '../runs.ts';

export const DEFAULT_MODEL = 'schwartz-smith';
export const SAMPLINGS = ['daily', 'weekly'] as const;
export const ERROR_LAYOUTS = ['auto', 'single', 'bucket', 'column'] as const;
export const SEASONALITIES = ['auto', 'on', 'off'] as const;
export const ESTIMATORS = ['auto', 'moves', 'papers'] as const;

const askedSettings = z.object({
  model: z.string().min(1).max(40).default(DEFAULT_MODEL),
  from: isoDate.optional(),
  /** Later dates are kept back, to test the fit out of sample. */
  to: isoDate.optional(),
  /** `weekly` takes the last trading day of each week. */
  sampling: z.enum(SAMPLINGS).default('daily'),
  /** The nearbys to use, 1 being the front. All of them when left out. */
  nearbys: z.array(z.number().int().min(1).max(240)).min(1).max(240).optional(),
  /** Contracts with fewer days to run are left out. */
  minDays: z.number().int().min(0).max(3650).default(0),
  /** One measurement error for all quotes, one per maturity bucket, or one per nearby. */
  errors: z.enum(ERROR_LAYOUTS).default('auto'),
  seasonality: z.enum(SEASONALITIES).default('auto'),
  /** `auto` is `papers` for evenly spaced dates, and otherwise `moves`, whose volatilities are those of the market. */
  estimator: z.enum(ESTIMATORS).default('auto'),
  seasonalVolatility: z.enum(SEASONALITIES).default('auto'),
  /** Whether options are then made to match the at-the-money volatilities of the last fitted date. */
  implied: z.boolean().default(false),
  /** For Ribeiro–Hodges, as a share of the price a year. When left out, it is what the steepest contango needs. */
  storageCost: z.number().min(0).max(10).optional(),
  starts: z.number().int().min(1).max(50).default(4),
  seed: z.number().int().min(0).max(2_147_483_647).default(1),
  /** For published panels: dates are taken as evenly spaced, this many to a year. */
  datesPerYear: z.number().min(1).max(366).optional(),
  /** For published panels: maturities are rounded to twelfths of a year. */
  wholeMonths: z.boolean().default(false),
});

export const calibrationSettings = askedSettings.refine(({ from, to }) => !from || !to || from <= to, {
  path: ['to'],
  error: 'must not be before the first date',
});
export type CalibrationSettings = z.infer<typeof calibrationSettings>;

/** A calibration that was saved without these settings was made before there was a choice. */
const savedSettings = askedSettings.extend({
  estimator: z.enum(ESTIMATORS).default('papers'),
  seasonalVolatility: z.enum(SEASONALITIES).default('off'),
});

export const calibrationInputs = z.object({ market: marketId, settings: savedSettings });
export type CalibrationInputs = z.infer<typeof calibrationInputs>;

/** A `fraction` is shown as per cent; a `price` is in the market's quoted units. */
export const unit = z.enum(['number', 'fraction', 'price']);
export type Unit = z.infer<typeof unit>;

const parameterEstimate = z.object({
  name: z.string(),
  label: z.string(),
  unit,
  value: z.number(),
  standardError: z.number().nullable(),
  status: z.enum(['estimated', 'fixed', 'on-bound', 'unidentified']),
  meaning: z.string(),
});
export type ParameterEstimate = z.infer<typeof parameterEstimate>;

/** Model less market, in quoted units. */
const errorSummary = z.object({
  quotes: z.number(),
  mean: z.number(),
  rootMeanSquare: z.number(),
  /** The root mean square over the mean absolute price. */
  relative: z.number(),
});
export type ErrorSummary = z.infer<typeof errorSummary>;

const likelihood = z.object({
  /** Of the log prices for a log model, as the literature gives it. */
  value: z.number(),
  /** As a density of the prices themselves, whatever the model. AIC and BIC are taken from this. */
  ofPrices: z.number(),
  aic: z.number(),
  bic: z.number(),
  /** Equal for two calibrations when they explain the same observations, so that their likelihoods compare. */
  observations: z.string(),
  /** What each start reached, the best first. */
  starts: z.array(z.number()),
});

/** A listed option that a calibration was made to match. Volatilities are Black's, at the money. */
const impliedOption = z.object({
  contract: z.string(),
  expiry: isoDate,
  delivery: isoDate,
  market: z.number(),
  /** What the fit to history alone gives. */
  historical: z.number(),
  /** What multiplies the model's volatility of this delivery. */
  scale: z.number(),
});
export type ImpliedOption = z.infer<typeof impliedOption>;

export const calibration = z.object({
  market: marketSpec,
  modelName: z.string(),
  link: z.enum(['log', 'price']),
  /** As asked, with every `auto` decided. */
  settings: savedSettings,
  from: isoDate,
  to: isoDate,
  dates: z.number(),
  parameters: z.array(parameterEstimate),
  /** Null for a model that is not fitted by maximum likelihood. */
  likelihood: likelihood.nullable(),
  /** Null unless the settings ask for it. The date is the surface's. */
  implied: z
    .object({ date: isoDate, options: z.array(impliedOption) })
    .nullable()
    .default(null),
  inSample: errorSummary,
  outOfSample: errorSummary.nullable(),
  /** Reasons to doubt the result. */
  notices,
  /** Choices that were made on the way to it. */
  notes: z.array(z.string()),
});
/** All that is stored of a fit. With a history it gives back the factors, curves and errors. */
export type Calibration = z.infer<typeof calibration>;

export function valuesOf({
  parameters,
}: {
  readonly parameters: readonly ParameterEstimate[];
}): Record<string, number> {
  return Object.fromEntries(parameters.map(({ name, value }) => [name, value]));
}

export type SavedCalibration = SavedRun<CalibrationInputs, Calibration>;

/** The price models are polynomials in maturity, which run away past the last contract. */
export function canExtend({ link }: Calibration): boolean {
  return link === 'log';
}

/** Real options simulate a Gaussian log price with constant speeds, for decades. */
export function canValueProjects(fit: Calibration): boolean {
  return canExtend(fit) && !['ribeiro-hodges', 'gabillon-exact'].includes(fit.settings.model);
}

/** A model as the screens and the command line list it. */
export interface ModelListing {
  readonly id: string;
  readonly name: string;
  readonly summary: string;
  readonly method: 'Kalman filter' | 'Least squares' | 'Regression' | 'Principal components';
  /** Whether the logarithm of a futures price is Gaussian, or the price itself. */
  readonly link: Calibration['link'];
}
