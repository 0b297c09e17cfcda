import { z } from 'zod';
import { isoDate } from '../dates.ts';
import { notices } from '../notices/index.ts';
import { SCHEME_IDS } from '../schemes.ts';
import { TAILS } from './settings.ts';

const scheme = z.enum(SCHEME_IDS);
const series = z.array(z.number());

/** A test's statistic, and the chance of one as extreme if the forecasts were right. */
const test = z.object({ statistic: z.number(), pValue: z.number() });
export type Test = z.infer<typeof test>;

/** One scheme's forecasts. Each series has one entry for each as-of date. */
const forecasts = z.object({
  scheme,
  /** A series for each of `PROBABILITIES`. */
  quantiles: z.array(series),
  /** The forecast's probability of a P&L below the one that came: the probability integral transform. */
  percentiles: series,
  /** VaR and expected shortfall at `SHORTFALL_LEVEL`, losses positive. */
  valueAtRisk: series,
  shortfall: series,
  /** The forecast's standard deviation of the loss counted only beyond that VaR, as a multiple of the shortfall. */
  tailDeviation: series,
});
export type Forecasts = z.infer<typeof forecasts>;

const daily = z.object({ dates: z.array(isoDate), pnl: series, forecasts: z.array(forecasts) });
export type Daily = z.infer<typeof daily>;

const cell = z.object({
  scheme,
  level: z.number(),
  tail: z.enum(TAILS),
  exceedances: z.number(),
  expected: z.number(),
  /** Exceedances over those expected. Above 1, the scheme understates risk. */
  ratio: z.number(),
  /** The ratios between which a right forecast falls at least 95 times in 100. */
  lowestRatio: z.number(),
  highestRatio: z.number(),
  withinSamplingError: z.boolean(),
  /** No scheme's ratio is nearer 1 at this level and tail, and the test is long enough for that to count. */
  best: z.boolean(),
  /** Exceedances that came straight after another. */
  repeats: z.number(),
  kupiec: test,
  independence: test,
  conditionalCoverage: test,
  /** Null with too few exceedances to time. */
  duration: test.nullable(),
  pinballLoss: z.number(),
});
export type CoverageCell = z.infer<typeof cell>;

const ZONES = ['green', 'yellow', 'red'] as const;
export type Zone = (typeof ZONES)[number];

const trafficLight = z.object({
  days: z.number(),
  exceedances: z.number(),
  zone: z.enum(ZONES),
  /** The fewest exceedances of each zone. */
  yellowFrom: z.number(),
  redFrom: z.number(),
  /** The addition to the capital multiplier, which is set only for 250 days. */
  addOn: z.number().nullable(),
});
export type TrafficLight = z.infer<typeof trafficLight>;

const validation = z.object({
  scheme,
  rank: z.number(),
  standing: z.enum(['passes', 'doubtful', 'fails', 'untested']),
  verdict: z.string(),
  /** How many of the four cells at `JUDGED_LEVELS` pass conditional coverage. */
  cellsPassed: z.number(),
  /** The mean over those cells. */
  pinballLoss: z.number(),
  /** Over the baseline's. Null when that is zero. */
  relativeLoss: z.number().nullable(),
  /** Against the baseline: negative when this scheme loses less. Null for the baseline itself. */
  dieboldMariano: test.nullable(),
  /** Negative when losses beyond VaR add up to more than the expected shortfall foretold. */
  acerbiSzekely: test.nullable(),
  berkowitz: test.nullable(),
  /** Over the last 250 dates, and over the 250 with the most exceedances. */
  trafficLight,
  worstTrafficLight: trafficLight.extend({ endsOn: isoDate }),
});
export type Validation = z.infer<typeof validation>;

export const backtestResult = z.object({
  /** The number of as-of dates. Past one day, their periods do not overlap. */
  days: z.number(),
  from: isoDate,
  to: isoDate,
  horizon: z.number(),
  currency: z.string(),
  cells: z.array(cell),
  /** The scheme that pinball losses are compared with. */
  baseline: scheme,
  /** Best first. */
  ranking: z.array(validation),
  leftOut: z.array(z.object({ date: isoDate, reason: z.string() })),
  notices,
  daily,
});
export type BacktestResult = z.infer<typeof backtestResult>;
