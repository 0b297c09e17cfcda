import { countOf } from '../../../../shared/domain/format.ts';
import { covarianceOf, diagonal, drifts } from '../engine/dynamics.ts';
import { correlation, drift, speed, volatility, type Parameter } from '../engine/parameters.ts';
import { WIDE } from '../kalman-filtering.ts';
import { kalmanModel, type KalmanModel } from '../kalman-model.ts';

/** The first factor is a random walk. The others revert to zero, each faster than the one before. */
export function cortazarNaranjo(count: 1 | 2 | 3 | 4): KalmanModel {
  const all = Array.from({ length: count }, (_, i) => i + 1);
  const reverting = all.slice(1);
  const pairs = reverting.flatMap((high) => all.slice(0, high - 1).map((low) => ({ low, high })));
  const parameters: Record<string, Parameter> = {};
  for (const i of reverting)
    parameters[`kappa${i}`] = speed(`Factor ${i}: speed`, 0.5 * 3 ** (i - 2), i > 2 ? `kappa${i - 1}` : undefined);
  for (const i of all) parameters[`sigma${i}`] = volatility(`Factor ${i}: volatility`, 0.2);
  for (const { low, high } of pairs)
    parameters[`rho${low}${high}`] = correlation(`Correlation of factors ${low} and ${high}`);
  for (const i of reverting) parameters[`lambda${i}`] = drift(`Factor ${i}: risk premium`);
  parameters.mu = drift('Factor 1: drift');
  parameters.muStar = drift('Factor 1: drift, risk-neutral');

  return kalmanModel({
    id: `cortazar-naranjo-${count}`,
    name: `Cortazar–Naranjo, ${countOf(count, 'factor')}`,
    summary:
      count === 1
        ? 'A random walk in the log price, so the whole curve moves as one (2006).'
        : `A random walk and ${countOf(count - 1, 'mean-reverting factor')}, added up to the log price (2006).`,
    link: 'log',
    factors: all.map((i) =>
      i === 1 ? { label: 'Long-term price', unit: 'log-price' } : { label: `Factor ${i}`, unit: 'fraction' },
    ),
    parameters,
    premia: reverting.map((i) => ({ premium: `lambda${i}`, speed: `kappa${i}` })),
    // A third or fourth factor starts from its stationary distribution, so that with no volatility it costs nothing.
    prior: (values, { mean }) => ({
      mean,
      covariance: diagonal(all.map((i) => (i <= 2 ? WIDE : values[`sigma${i}`]! ** 2 / (2 * values[`kappa${i}`]!)))),
    }),
    dynamics: (values) => ({
      spot: all.map(() => 1),
      covariance: covarianceOf(
        all.map((i) => values[`sigma${i}`]!),
        pairs.map(({ low, high }) => values[`rho${low}${high}`]!),
      ),
      ...drifts(
        diagonal([0, ...reverting.map((i) => -values[`kappa${i}`]!)]),
        [values.mu!, ...reverting.map(() => 0)],
        [values.muStar!, ...reverting.map((i) => -values[`lambda${i}`]!)],
      ),
    }),
  });
}
