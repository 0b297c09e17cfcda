import { normalCdf, normalDensity } from '../../numerics/distributions.ts';

/** 1 for a call and −1 for a put. */
export type Sign = 1 | -1;

export const signOf = (right: 'call' | 'put'): Sign => (right === 'call' ? 1 : -1);

/**
 * An option's expected payoff, before discounting. `deviation` is the standard deviation at expiry of the forward, or
 * of its logarithm: volatility times the root of time.
 */
export type EuropeanFormula = (sign: Sign, forward: number, strike: number, deviation: number) => number;

export function intrinsic(sign: Sign, forward: number, strike: number): number {
  return Math.max(sign * (forward - strike), 0);
}

/** Black (1976), for a lognormal forward. At a forward or strike of zero or less it takes its limit. */
export const black76: EuropeanFormula = (sign, forward, strike, deviation) => {
  if (deviation === 0 || forward <= 0 || strike <= 0) return intrinsic(sign, forward, strike);
  const upper = Math.log(forward / strike) / deviation + deviation / 2;
  return sign * (forward * normalCdf(sign * upper) - strike * normalCdf(sign * (upper - deviation)));
};

/** Bachelier, for a normal forward, which can be negative. */
export const bachelier: EuropeanFormula = (sign, forward, strike, deviation) => {
  if (deviation === 0) return intrinsic(sign, forward, strike);
  const gain = sign * (forward - strike);
  return gain * normalCdf(gain / deviation) + deviation * normalDensity(gain / deviation);
};

export const EUROPEAN = { lognormal: black76, normal: bachelier } as const;
export type Distribution = keyof typeof EUROPEAN;
