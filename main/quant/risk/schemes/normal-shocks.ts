import { Matrix } from 'ml-matrix';
import { cache } from '../../../../shared/domain/cache.ts';
import type { SchemeSettings } from '../../../../shared/domain/schemes.ts';
import { addGains } from '../../factors/paths.ts';
import { normalQuantile } from '../../numerics/distributions.ts';
import { principalLoadings } from '../../numerics/linear-algebra.ts';
import { seededRandom } from '../../numerics/random.ts';
import { dot, mean } from '../../numerics/statistics.ts';
import type { ShockSource } from './shocks.ts';

/** Centred, and scaled so that the dot product of two series is their sample covariance. */
function deviationsOf(series: Float64Array): Float64Array {
  const centre = mean(series);
  const scale = 1 / Math.sqrt(series.length - 1);
  const deviations = series.slice();
  for (let i = 0; i < deviations.length; i++) deviations[i] = (deviations[i]! - centre) * scale;
  return deviations;
}

/** Each series' loadings on independent components that reproduce the sample covariance. */
function loadingsOf(residuals: readonly Float64Array[]): Float64Array[] {
  const deviations = residuals.map(deviationsOf);
  // With more series than days, the days themselves are fewer than the principal components, and serve as well.
  if (deviations.length > deviations[0]!.length) return deviations;
  const covariance = new Matrix(deviations.length, deviations.length);
  deviations.forEach((series, row) => {
    for (let column = 0; column <= row; column++) {
      const value = dot(series, deviations[column]!);
      covariance.set(row, column, value).set(column, row, value);
    }
  });
  return principalLoadings(covariance)
    .to2DArray()
    .map((row) => new Float64Array(row));
}

/** Reflects the components so that the portfolio's exposure falls on the first alone. The covariance stays the same. */
function alignWithPortfolio(loadings: readonly Float64Array[], exposures: readonly number[]): void {
  const mirror = loadings[0]!.map((_, component) =>
    loadings.reduce((total, row, i) => total + exposures[i]! * row[component]!, 0),
  );
  mirror[0]! -= Math.sqrt(dot(mirror, mirror));
  const size = dot(mirror, mirror);
  if (size === 0) return;
  for (const row of loadings) {
    const share = (2 * dot(row, mirror)) / size;
    for (let component = 0; component < row.length; component++) row[component]! -= share * mirror[component]!;
  }
}

/** The first component takes one number from each of `draws` equally likely slices of the normal distribution. */
function drawComponent({ seed, draws }: SchemeSettings, component: number): Float64Array {
  const random = seededRandom(seed, -1 - component);
  return Float64Array.from({ length: draws }, (_, slice) =>
    component === 0 ? normalQuantile((slice + random.uniform()) / draws) : random.normal(),
  );
}

function addFour(
  shocks: Float64Array,
  loadings: Float64Array,
  components: readonly Float64Array[],
  first: number,
): void {
  const [a, b, c, d] = [components[first]!, components[first + 1]!, components[first + 2]!, components[first + 3]!];
  const [onA, onB, onC, onD] = [loadings[first]!, loadings[first + 1]!, loadings[first + 2]!, loadings[first + 3]!];
  for (let i = 0; i < shocks.length; i++) shocks[i]! += onA * a[i]! + onB * b[i]! + (onC * c[i]! + onD * d[i]!);
}

/** Adds each component times its loading. Four go in one pass, which is over twice as fast as one at a time. */
function addComponents(shocks: Float64Array, loadings: Float64Array, components: readonly Float64Array[]): void {
  const count = loadings.length;
  for (let next = 0; next + 4 <= count; next += 4) addFour(shocks, loadings, components, next);
  for (let next = count - (count % 4); next < count; next++) addGains(shocks, loadings[next]!, components[next]!, 0, 0);
}

const drawn = cache<Float64Array[]>();

/**
 * Jointly normal shocks with the residuals' sample mean and covariance. They are stratified along the direction in
 * which the portfolio gains and loses: their distribution is unchanged, and a linear portfolio's Monte Carlo error all but goes.
 * The draws depend on the seed and not on the date, so VaR moves from day to day only with the market.
 */
export const normalShocks: ShockSource = (residuals, exposures, { portfolio, settings }) => {
  const loadings = loadingsOf(residuals);
  alignWithPortfolio(loadings, exposures);
  const components = drawn(portfolio.data, [settings.seed, settings.draws], () => []);
  while (components.length < loadings[0]!.length) components.push(drawComponent(settings, components.length));

  function draw(series: number): Float64Array {
    const shocks = new Float64Array(settings.draws).fill(mean(residuals[series]!));
    addComponents(shocks, loadings[series]!, components);
    return shocks;
  }
  const known: Float64Array[] = [];
  return { size: settings.draws, drawn: true, of: (series) => (known[series] ??= draw(series)) };
};
