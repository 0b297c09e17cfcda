import type { Unit } from '../../../../shared/domain/models/calibration.ts';
import { LONG_STEP } from '../../numerics/optimiser.ts';
import type { Random } from '../../numerics/random.ts';

/** What kind of number a parameter is. This settles its range, and the scale on which it is searched for. */
export type Kind = 'speed' | 'volatility' | 'correlation' | 'drift' | 'level' | 'yield' | 'bend' | 'season' | 'error';

export interface Parameter {
  readonly kind: Kind;
  readonly label: string;
  readonly unit: Unit;
  /** Where the search starts. A `price` is given as a share of the mean price, a `level` as its distance from it. */
  readonly start: number;
  /** Another speed that this one must exceed, so that two factors cannot swap names. `start` is then the excess. */
  readonly above?: string;
}

export type Parameters<Name extends string = string> = Readonly<Record<Name, Parameter>>;
export type Values<Name extends string = string> = Readonly<Record<Name, number>>;

export const speed = (label: string, start: number, above?: string): Parameter => ({
  kind: 'speed',
  label,
  unit: 'number',
  start,
  above,
});
export const volatility = (label: string, start: number, unit: Unit = 'fraction'): Parameter => ({
  kind: 'volatility',
  label,
  unit,
  start,
});
/** A model declares its correlations in the order of `covarianceOf`. */
export const correlation = (label: string, start = 0): Parameter => ({
  kind: 'correlation',
  label,
  unit: 'number',
  start,
});
export const drift = (label: string, unit: Unit = 'fraction'): Parameter => ({ kind: 'drift', label, unit, start: 0 });
/** A long-run price. */
export const level = (label: string): Parameter => ({ kind: 'level', label, unit: 'price', start: 0 });

/** A map from the whole line onto a parameter's range. Bounds are reached at a finite point, and smoothly. */
interface Scale {
  value(coordinate: number): number;
  coordinate(value: number): number;
  onBound(coordinate: number): boolean;
  /** Whether, within a long step, it only adds to means in proportion. The likelihood is then quadratic in it. */
  isLinear?(coordinate: number): boolean;
  /** How far, in coordinates, the seeded starts scatter. */
  readonly scatter: number;
}

const NEAR_BOUND = 1e-4;
const LARGEST_CORRELATION = 0.999;
/** Errors are searched for in proportion above this size, and linearly through zero below it. */
const SMALL_ERROR = 0.002;

function logarithmicBetween(low: number, high: number): Scale {
  const middle = Math.sqrt(low * high);
  const reach = Math.log(high / middle);
  return {
    value: (coordinate) => middle * Math.exp(reach * Math.sin(coordinate / reach)),
    coordinate: (value) => reach * Math.asin(Math.log(value / middle) / reach),
    onBound: (coordinate) => Math.abs(Math.sin(coordinate / reach)) > 1 - NEAR_BOUND,
    scatter: 0.6,
  };
}

function linear(size: number, scatter: number): Scale {
  return {
    value: (coordinate) => size * coordinate,
    coordinate: (value) => value / size,
    onBound: () => false,
    scatter,
  };
}

const DRIFT_SIZE = 0.2;
/** In coordinates. */
const BEND = 0.01;

/** Straight but for a bend at its floor of 0.1%, since a yield and its risk premium are found along one narrow ridge. */
const POSITIVE_DRIFT: Scale = {
  value: (at) => DRIFT_SIZE * (Math.abs(at) < BEND ? (at * at + BEND * BEND) / (2 * BEND) : Math.abs(at)),
  coordinate: (value) => value / DRIFT_SIZE,
  onBound: (at) => Math.abs(at) < BEND,
  isLinear: (at) => Math.abs(at) > BEND + LONG_STEP,
  scatter: 0.4,
};

const SCALES: Readonly<Record<Kind, Scale>> = {
  speed: logarithmicBetween(0.01, 100),
  volatility: logarithmicBetween(0.001, 10),
  correlation: {
    value: (coordinate) => LARGEST_CORRELATION * Math.sin(coordinate),
    coordinate: (value) => Math.asin(value / LARGEST_CORRELATION),
    onBound: (coordinate) => Math.abs(Math.sin(coordinate)) > 1 - NEAR_BOUND,
    scatter: 0.3,
  },
  drift: { ...linear(DRIFT_SIZE, 0.2), isLinear: () => true },
  level: { value: Math.exp, coordinate: (distance) => distance, onBound: () => false, scatter: 0.1 },
  yield: POSITIVE_DRIFT,
  bend: linear(0.02, 0),
  season: linear(0.02, 0),
  error: {
    value: (coordinate) => SMALL_ERROR * Math.abs(Math.sinh(coordinate)),
    coordinate: (value) => Math.asinh(value / SMALL_ERROR),
    onBound: (coordinate) => Math.abs(coordinate) < 50 * NEAR_BOUND,
    scatter: 0.6,
  },
};

/** Reads any numbers within ±1 as partial correlations, which always make a valid correlation matrix. */
function fromPartials(partials: readonly number[]): number[] {
  const root: number[][] = [[1]];
  const correlations: number[] = [];
  while (correlations.length < partials.length) {
    const row: number[] = [];
    let unexplained = 1;
    for (const earlier of root) {
      const partial = partials[correlations.length]!;
      row.push(partial * Math.sqrt(unexplained));
      unexplained *= 1 - partial * partial;
      correlations.push(earlier.reduce((total, entry, k) => total + entry * row[k]!, 0));
    }
    root.push([...row, Math.sqrt(unexplained)]);
  }
  return correlations;
}

/** Parameters as the optimiser sees them: unbounded coordinates, in the order of their declaration. */
export interface SearchSpace {
  readonly names: readonly string[];
  readonly kinds: readonly Kind[];
  valuesAt(point: Float64Array): number[];
  onBound(point: Float64Array): boolean[];
  readonly isLinear: (point: Float64Array) => boolean[];
  /** The declared start, or with `random` one scattered around it. */
  start(random?: Random): Float64Array;
}

export function searchSpace(parameters: Parameters, meanPrice: number): SearchSpace {
  const names = Object.keys(parameters);
  const declared = Object.values(parameters);
  const scales = declared.map(({ kind }) => SCALES[kind]);
  const sizes = declared.map(({ unit }) => (unit === 'price' ? meanPrice : 1));
  const correlations = [...declared.keys()].filter((i) => declared[i]!.kind === 'correlation');
  return {
    names,
    kinds: declared.map(({ kind }) => kind),
    valuesAt(point) {
      const values = scales.map((scale, i) => sizes[i]! * scale.value(point[i]!));
      fromPartials(correlations.map((i) => values[i]!)).forEach((value, k) => (values[correlations[k]!] = value));
      declared.forEach(({ above }, i) => {
        if (above) values[i]! += values[names.indexOf(above)]!;
      });
      return values;
    },
    onBound: (point) => scales.map((scale, i) => scale.onBound(point[i]!)),
    isLinear: (point) => scales.map((scale, i) => scale.isLinear?.(point[i]!) ?? false),
    start: (random) =>
      Float64Array.from(
        scales,
        (scale, i) => scale.coordinate(declared[i]!.start) + scale.scatter * (random?.normal() ?? 0),
      ),
  };
}
