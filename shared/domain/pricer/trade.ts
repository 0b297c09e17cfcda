import { z } from 'zod';
import { isoDate } from '../dates.ts';

export const PAYOFF_IDS = [
  'european',
  'asian',
  'contango-conditional',
  'slope-switch',
  'curvature-floor',
  'lookback-line',
  'lookback-factors',
  'lookback-slope',
  'lookforward',
  'american-slope',
  'american-slope-optimal',
] as const;
export type PayoffId = (typeof PAYOFF_IDS)[number];

const volatility = z.number().min(0, 'must not be negative');
const correlation = z.number().min(-1, 'must be from -1 to 1').max(1, 'must be from -1 to 1');
const ROUNDING = 1e-9;

/** How the level, slope and curvature move. Volatilities are in price units over a year, not per cent. */
export const factorVolatilities = z
  .object({
    level: volatility,
    slope: volatility,
    curvature: volatility,
    levelSlope: correlation,
    levelCurvature: correlation,
    slopeCurvature: correlation,
  })
  .refine(
    ({ levelSlope: a, levelCurvature: b, slopeCurvature: c }) => 1 + 2 * a * b * c - a * a - b * b - c * c > -ROUNDING,
    'has three correlations that cannot all hold at once',
  );
export type FactorVolatilities = z.infer<typeof factorVolatilities>;

/** What a payoff may depend on besides its dates. Each reads only those that its entry in `PAYOFF_SHEETS` lists. */
export const payoffTerms = z.object({
  payoff: z.enum(PAYOFF_IDS),
  side: z.enum(['call', 'put']),
  strike: z.number(),
  /** Which price an Asian option averages. */
  average: z.enum(['future', 'spot']),
  /** The shape of the curve in which a conditional option pays. */
  regime: z.enum(['contango', 'backwardation']),
  /** What has to turn negative. */
  trigger: z.enum(['slope', 'curvature', 'both']),
  /** In price units a year. */
  slopeFloor: z.number(),
});
export type PayoffTerms = z.infer<typeof payoffTerms>;

export const simulation = z.object({
  paths: z.number().int().min(1000).max(1_000_000),
  seed: z
    .number()
    .int()
    .min(0)
    .max(2 ** 31 - 1),
});
export type Simulation = z.infer<typeof simulation>;

/** A derivative on one unit of a market's curve. It keeps its volatilities, as an option keeps a quoted one. */
export const curveTrade = payoffTerms
  .extend({
    /** A payoff that depends on the path observes each weekday from here to expiry. */
    observedFrom: isoDate,
    expiry: isoDate,
    /** The last trading day of the underlying future. */
    delivery: isoDate,
    volatilities: factorVolatilities,
    simulation,
  })
  .refine((trade) => trade.observedFrom <= trade.expiry, 'must start its observations by its expiry')
  .refine((trade) => trade.expiry <= trade.delivery, 'must expire by the delivery of its future');
export type CurveTrade = z.infer<typeof curveTrade>;
