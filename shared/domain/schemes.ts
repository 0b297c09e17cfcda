import { z } from 'zod';

export const SCHEME_IDS = ['FHS', 'EP250', 'ND250', 'MRGN', 'MRGEP', 'HS250', 'MODEL'] as const;
export type SchemeId = (typeof SCHEME_IDS)[number];

export const DEFAULT_SCHEME: SchemeId = 'FHS';

/** A scheme's id in any letter case. */
export const schemeId = z
  .string()
  .trim()
  .toUpperCase()
  .pipe(z.enum(SCHEME_IDS, { error: `must be one of ${SCHEME_IDS.join(', ')}` }));

export interface SchemeFacts {
  readonly name: string;
  /** How its scenarios are made, in a sentence. */
  readonly description: string;
  /** The daily moves it reads unless the settings say otherwise. */
  readonly window: number;
  /** It needs a saved calibration for each market, so it runs only when asked for. */
  readonly calibrated?: boolean;
  /** It fits a curve to each day's contracts, so it cannot run on a market with one nearby. */
  readonly fitsCurve?: boolean;
  /** It draws its shocks at random even over one day. */
  readonly isRandom?: boolean;
}

export const SCHEMES: Readonly<Record<SchemeId, SchemeFacts>> = {
  FHS: {
    name: 'Filtered historical simulation',
    description:
      'Past days’ moves, each rescaled from the volatility that such positions had then to the volatility they have now.',
    window: 1000,
  },
  EP250: {
    name: 'Quadratic curve, past shocks',
    description: 'Past daily changes in level, slope and curvature, applied to today’s curve.',
    window: 250,
    fitsCurve: true,
  },
  ND250: {
    name: 'Quadratic curve, normal shocks',
    description: 'Normal draws with the mean and covariance of past daily changes in level, slope and curvature.',
    window: 250,
    fitsCurve: true,
    isRandom: true,
  },
  MRGN: {
    name: 'GARCH by nearby, normal shocks',
    description: 'Each nearby reverts to its mean with GARCH errors, which are drawn jointly normal.',
    window: 250,
    isRandom: true,
  },
  MRGEP: {
    name: 'GARCH by nearby, past shocks',
    description: 'Each nearby reverts to its mean with GARCH errors, taken together from past days.',
    window: 250,
  },
  HS250: {
    name: 'Historical simulation',
    description:
      'Each past day’s relative change of the like contract, or at the same tenor, applied to today’s price.',
    window: 250,
  },
  MODEL: {
    name: 'Calibrated model',
    description: 'Draws of a saved calibration’s factors from where they stand today, added to market prices.',
    window: 250,
    calibrated: true,
    isRandom: true,
  },
};

/** The schemes that need nothing but prices. */
export const STANDARD_SCHEMES: readonly SchemeId[] = SCHEME_IDS.filter((id) => !SCHEMES[id].calibrated);

/** A scheme's place in the palette, the same in every chart. */
export const schemeColour = (id: SchemeId): number => SCHEME_IDS.indexOf(id);

export const confidenceLevel = z
  .number()
  .min(0.5, 'must be a fraction from 0.5 to 0.9999, such as 0.99')
  .max(0.9999, 'must be a fraction from 0.5 to 0.9999, such as 0.99');

export const RECALIBRATION_DAYS = 250;

export const schemeSettings = z.object({
  /** Trading days ahead. */
  horizon: z.number().int().min(1).max(250).default(1),
  /** Daily moves read. Each scheme's own number when left out. */
  window: z.number().int().min(20).max(5000).optional(),
  /** Scenarios drawn by the Monte Carlo schemes, and paths by every scheme past one day. */
  draws: z.number().int().min(100).max(200_000).default(5000),
  seed: z.number().int().min(0).max(2_147_483_647).default(1),
  /** For FHS: the least volatility, as a share of its mean over the window. None when left out. */
  volatilityFloor: z.number().min(0).max(2).optional(),
  /** Years added to τ in the quadratic curve. At 1 its level is the curve extrapolated to τ = −1. */
  originOffset: z.number().min(0).max(1).default(0),
  /** For a calibrated scheme: the ids of saved calibrations, one for each market of the portfolio. */
  calibrations: z.array(z.number().int().positive()).max(100).default([]),
  /** Trading days between refits of those calibrations. Left out, one is refitted only if it has seen later prices. */
  recalibrateEvery: z.number().int().min(1).max(5000).optional(),
});
export type SchemeSettings = z.infer<typeof schemeSettings>;

/** Whether `draws` and `seed` have any effect. */
export const drawsAtRandom = (schemes: readonly SchemeId[], horizon: number): boolean =>
  horizon > 1 || schemes.some((id) => SCHEMES[id].isRandom);
