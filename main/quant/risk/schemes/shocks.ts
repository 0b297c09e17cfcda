import { Matrix } from 'ml-matrix';
import type { SchemeSettings } from '../../../../shared/schemes.ts';
import { normalQuantile } from '../../numerics/distributions.ts';
import { principalLoadings } from '../../numerics/linear-algebra.ts';
import { seededRandom } from '../../numerics/random.ts';
import { mean } from '../../numerics/statistics.ts';
import type { SchemeRequest } from './scheme.ts';

/** A pool of joint one-day shocks to several series. */
export interface Shocks {
  readonly size: number;
  /** Drawn at random, not taken one from each past move. */
  readonly drawn: boolean;
  /** One series' value in each shock. */
  of(series: number): Float64Array;
}

/**
 * Makes shocks from each series' residuals over a window. `exposures` is roughly the book's P&L for a unit shock to
 * each series.
 */
export type ShockSource = (
  residuals: readonly Float64Array[],
  exposures: readonly number[],
  request: SchemeRequest,
) => Shocks;

export const pastShocks: ShockSource = (residuals) => ({
  size: residuals[0]!.length,
  drawn: false,
  of: (series) => residuals[series]!,
});

/** A principal component with less than this share of the largest one's variance is rounding error. */
const NEGLIGIBLE_VARIANCE = 1e-12;

function dot(xs: ArrayLike<number>, ys: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < xs.length; i++) total += xs[i]! * ys[i]!;
  return total;
}

function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i]! += factor * source[i]!;
}

/** Each series' loadings on the principal components of the sample covariance. */
function loadingsOf(residuals: readonly Float64Array[]): number[][] {
  const centred = residuals.map((series) => {
    const centre = mean(series);
    return series.map((value) => value - centre);
  });
  const days = residuals[0]!.length;
  // With more series than days, the days themselves are the shorter list of components with this covariance.
  if (centred.length > days) return centred.map((series) => Array.from(series, (value) => value / Math.sqrt(days - 1)));
  const covariance = new Matrix(centred.length, centred.length);
  centred.forEach((series, row) => {
    for (let column = 0; column <= row; column++) {
      const value = dot(series, centred[column]!) / (days - 1);
      covariance.set(row, column, value).set(column, row, value);
    }
  });
  const loadings = principalLoadings(covariance);
  const variances = loadings.clone().mul(loadings).sum('column');
  const kept = variances.filter((variance) => variance > NEGLIGIBLE_VARIANCE * variances[0]!).length;
  return loadings.to2DArray().map((row) => row.slice(0, kept));
}

/** One standard normal number from each of `draws` equally likely slices of the distribution. */
function stratifiedNormals({ seed, draws }: SchemeSettings): Float64Array {
  const random = seededRandom(seed, -1);
  return Float64Array.from({ length: draws }, (_, slice) => normalQuantile((slice + random.uniform()) / draws));
}

function independentNormals({ seed, draws }: SchemeSettings, component: number): Float64Array {
  const random = seededRandom(seed, -2 - component);
  return Float64Array.from({ length: draws }, () => random.normal());
}

/**
 * Jointly normal shocks with the residuals' sample mean and covariance. The draws are stratified along the direction in
 * which the book gains and loses: their distribution is unchanged, and a linear book's Monte Carlo error all but goes.
 * They depend on the seed and not on the date, so VaR moves from day to day only with the market.
 */
export const normalShocks: ShockSource = (residuals, exposures, { past, settings }) => {
  const { seed, draws } = settings;
  const normals = past.remember('normal draws', `${seed} ${draws}`, () => ({
    stratified: stratifiedNormals(settings),
    independent: [] as Float64Array[],
  }));
  const along = (component: number): Float64Array =>
    (normals.independent[component] ??= independentNormals(settings, component));

  const loadings = loadingsOf(residuals);
  const gains = loadings[0]!.map((_, component) =>
    dot(
      exposures,
      loadings.map((row) => row[component]!),
    ),
  );
  const length = Math.hypot(...gains);
  const direction = gains.map((gain) => (length > 0 ? gain / length : 0));
  const correction = normals.stratified.slice();
  direction.forEach((weight, component) => addMultiple(correction, -weight, along(component)));

  function draw(series: number): Float64Array {
    const shocks = new Float64Array(draws).fill(mean(residuals[series]!));
    loadings[series]!.forEach((loading, component) => addMultiple(shocks, loading, along(component)));
    addMultiple(shocks, dot(loadings[series]!, direction), correction);
    return shocks;
  }
  const known: Float64Array[] = [];
  return { size: draws, drawn: true, of: (series) => (known[series] ??= draw(series)) };
};
