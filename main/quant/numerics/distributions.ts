import binomial from '@stdlib/stats-base-dists-binomial-cdf';
import chiSquare from '@stdlib/stats-base-dists-chisquare-cdf';
import normal from '@stdlib/stats-base-dists-normal-cdf';
import inverseNormal from '@stdlib/stats-base-dists-normal-quantile';

export const normalCdf = (x: number): number => normal(x, 0, 1);
export const normalDensity = (x: number): number => Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
export const normalQuantile = (p: number): number => inverseNormal(p, 0, 1);

/** The p-value of a likelihood ratio. */
export const chiSquareTail = (x: number, degrees: number): number => 1 - chiSquare(x, degrees);

/** The chance of at most `count` successes. */
export const binomialCdf = (count: number, trials: number, p: number): number => binomial(count, trials, p);
