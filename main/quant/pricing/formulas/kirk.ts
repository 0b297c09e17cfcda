import { black76, type Sign } from './european.ts';

export interface KirkTerms {
  readonly sign: Sign;
  readonly strike: number;
  /** Of each leg's logarithm at expiry. */
  readonly deviations: readonly [bought: number, sold: number];
  readonly correlation: number;
}

/** The standard deviation of one variable less another. */
export function deviationOfDifference(first: number, second: number, correlation: number): number {
  return Math.sqrt(Math.max(first * first - 2 * correlation * first * second + second * second, 0));
}

/**
 * Kirk's (1995) expected payoff of an option on one lognormal price less another. The strike joins whichever leg it
 * adds to, and that sum is taken as lognormal too; so a negative strike is as accurate as a positive one.
 */
export function kirk({ sign, strike, deviations, correlation }: KirkTerms, bought: number, sold: number): number {
  const received = bought + Math.max(-strike, 0);
  const paid = sold + Math.max(strike, 0);
  if (bought <= 0 || sold <= 0) return black76(sign, received, paid, 0);
  const deviation = deviationOfDifference(
    (deviations[0] * bought) / received,
    (deviations[1] * sold) / paid,
    correlation,
  );
  return black76(sign, received, paid, deviation);
}
