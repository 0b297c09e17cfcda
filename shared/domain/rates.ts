import { z } from 'zod';
import { isoDate } from './dates.ts';

/** Continuously compounded zero rates, as fractions, at ascending maturities. */
export const zeroCurve = z.object({ date: isoDate, years: z.array(z.number()), rates: z.array(z.number()) });
export type ZeroCurve = z.infer<typeof zeroCurve>;

export const rates = z.object({
  /** Continuously compounded. It applies when there are no zero curves. */
  flat: z.number(),
  /** By ascending date. */
  zeroCurves: z.array(zeroCurve),
  /** What one unit of `from` is worth in `to`. */
  exchange: z.array(z.object({ from: z.string(), to: z.string(), rate: z.number().positive() })),
});
/** The interest and exchange rates of a workspace. */
export type Rates = z.infer<typeof rates>;

export const NO_RATES: Rates = { flat: 0, zeroCurves: [], exchange: [] };
