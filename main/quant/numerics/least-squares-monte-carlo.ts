import { inverse, Matrix } from 'ml-matrix';
import { lowerBound } from './search.ts';
import { covariance, mean } from './statistics.ts';

// Longstaff and Schwartz's method: going back in time, what each path later earns by waiting is regressed on what is
// known now, and the holder acts where acting beats that estimate. A rule learned on some paths is valued on others.

const PATHS_PER_BIN = 500;
const MOST_BINS = 24;
/** Keeps the equations solvable when the state's columns move as one, or not at all. */
const RIDGE = 1e-7;

/** Fills `into` with the estimate, on every path, of the mean of `later` given the state. */
export type Expectation = (later: Float64Array, into: Float64Array) => Float64Array;

/**
 * The regression of one date, prepared once for any number of values. It learns from the first `training` paths. They
 * are sorted into equal bins by the state's first column, and the fit is linear within each (Bouchard and Warin):
 * unlike a polynomial, that is as good in the tails, where the decisions are, as in the middle.
 */
export function expectationGiven(state: readonly Float64Array[], training: number, mostBins = MOST_BINS): Expectation {
  const index = state[0]!;
  const size = state.length + 1;
  const count = Math.min(Math.ceil(training / PATHS_PER_BIN), mostBins);
  const sorted = index.slice(0, training).sort();
  const edges = Array.from({ length: count - 1 }, (_, bin) => sorted[Math.floor(((bin + 1) * training) / count)]!);
  const bins = Int32Array.from(index, (value) => lowerBound(edges, value));

  // Each path's row is 1, then the state about its mean, in units of its spread.
  const rows = new Float64Array(size * index.length).fill(1);
  state.forEach((column, j) => {
    const known = column.subarray(0, training);
    const [centre, spread] = [mean(known), Math.sqrt(covariance(known, known))];
    const scale = spread > RIDGE * Math.abs(centre) ? 1 / spread : 0;
    for (let path = 0; path < column.length; path++) rows[size * path + j + 1] = scale * (column[path]! - centre);
  });
  const normals = Array.from({ length: count }, () => Float64Array.from(Matrix.eye(size).mul(RIDGE).to1DArray()));
  for (let path = 0; path < training; path++) {
    const normal = normals[bins[path]!]!;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) normal[size * i + j]! += rows[size * path + i]! * rows[size * path + j]!;
    }
  }
  const inverses = normals.map((normal) => inverse(Matrix.from1DArray(size, size, normal)).to1DArray());

  const [moments, weights] = [new Float64Array(size * count), new Float64Array(size * count)];
  return (later, into) => {
    moments.fill(0);
    for (let path = 0, row = 0; path < training; path++) {
      const at = size * bins[path]!;
      const value = later[path]!;
      for (let i = 0; i < size; i++) moments[at + i]! += rows[row++]! * value;
    }
    weights.fill(0);
    inverses.forEach((solver, bin) => {
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) weights[size * bin + i]! += solver[size * i + j]! * moments[size * bin + j]!;
      }
    });
    for (let path = 0, row = 0; path < into.length; path++) {
      const at = size * bins[path]!;
      let total = 0;
      for (let i = 0; i < size; i++) total += rows[row++]! * weights[at + i]!;
      into[path] = total;
    }
    return into;
  };
}

/** The single level above which as many paths lie as acted. It is infinite when none did. */
export function boundaryOf(levels: Float64Array, acted: number): number {
  return levels.slice().sort()[levels.length - acted] ?? Infinity;
}
