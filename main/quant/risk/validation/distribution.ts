import type { Forecasts, Test } from '../../../../shared/domain/backtests/result.ts';
import { SHORTFALL_LEVEL } from '../../../../shared/domain/backtests/settings.ts';
import { normalCdf, normalQuantile } from '../../numerics/distributions.ts';
import { covariance, mean, sum } from '../../numerics/statistics.ts';
import { likelihoodRatio } from './coverage.ts';

const FEWEST_DAYS = 10;

/**
 * Berkowitz's test of the whole distribution: the percentiles' normal scores should have mean 0, variance 1 and no
 * autocorrelation. The likelihood is conditional on the first. Null when they are too few, or never vary.
 */
export function berkowitz(percentiles: readonly number[]): Test | null {
  if (percentiles.length < FEWEST_DAYS) return null;
  const scores = percentiles.map(normalQuantile);
  const [earlier, later] = [scores.slice(0, -1), scores.slice(1)];
  const count = later.length;
  const explained = covariance(earlier, later) ** 2 / covariance(earlier, earlier);
  const variance = ((covariance(later, later) - explained) * (count - 1)) / count;
  if (!(variance > 1e-12)) return null;
  const squares = sum(later.map((score) => score * score));
  return likelihoodRatio((squares - count * (1 + Math.log(variance))) / 2, 3);
}

/**
 * Acerbi and Székely's second test: losses beyond VaR, each over its expected shortfall, should add up to the number
 * of them expected. One-sided, by a normal approximation with the variance that the forecasts themselves imply. Null
 * unless every forecast's shortfall is a loss.
 */
export function acerbiSzekely(
  pnl: readonly number[],
  { valueAtRisk, shortfall, tailDeviation }: Pick<Forecasts, 'valueAtRisk' | 'shortfall' | 'tailDeviation'>,
): Test | null {
  if (shortfall.some((loss) => loss <= 0)) return null;
  const expected = pnl.length * (1 - SHORTFALL_LEVEL);
  const beyond = pnl.map((outcome, day) => (outcome < -valueAtRisk[day]! ? outcome / shortfall[day]! : 0));
  const statistic = sum(beyond) / expected + 1;
  const standardError = Math.sqrt(sum(tailDeviation.map((deviation) => deviation ** 2))) / expected;
  return { statistic, pValue: normalCdf(statistic / standardError) };
}

/** The loss of forecasting `bound` as the quantile at `probability`. The true quantile has the least on average. */
export function pinballLoss(pnl: number, bound: number, probability: number): number {
  return (pnl - bound) * (probability - Number(pnl < bound));
}

/**
 * Diebold and Mariano's two-sided test that two forecasts lose as much on average, with Newey and West's variance.
 * Negative when the first loses less. Null when the days are too few, or the difference never varies.
 */
export function dieboldMariano(losses: readonly number[], others: readonly number[]): Test | null {
  const count = losses.length;
  const differences = losses.map((loss, day) => loss - others[day]!);
  const centre = mean(differences);
  const lags = Math.floor(Math.cbrt(count));
  let variance = 0;
  for (let lag = 0; lag <= lags; lag++) {
    const products = differences.slice(lag).map((value, day) => (value - centre) * (differences[day]! - centre));
    variance += ((lag === 0 ? 1 : 2 * (1 - lag / (lags + 1))) * sum(products)) / count;
  }
  if (count < FEWEST_DAYS || variance <= 0) return null;
  const statistic = centre / Math.sqrt(variance / count);
  return { statistic, pValue: 2 * normalCdf(-Math.abs(statistic)) };
}
