import type { DatedSeries } from '../../../shared/domain/models/diagnostics.ts';
import type { Dynamics, Vector } from './engine/dynamics.ts';
import { ROW, tabulateCurve, WIDTH } from './engine/system.ts';
import type { Factor } from './model.ts';
import type { Sample } from './sample.ts';

export function stateOn(states: Float64Array, date: number): Float64Array {
  return states.subarray(WIDTH * date, WIDTH * (date + 1));
}

export function factorSeries(factors: readonly Factor[], states: Float64Array): DatedSeries[] {
  return factors.map(({ label, unit }, factor) => {
    const values = Array.from({ length: states.length / WIDTH }, (_, date) => states[WIDTH * date + factor]!);
    return unit === 'log-price' ? { label, unit: 'price', values: values.map(Math.exp) } : { label, unit, values };
  });
}

/** The loadings and intercept at every maturity of a sample, in rows of `ROW`. */
export function curveTable(sample: Sample, dynamics: Dynamics): Float64Array {
  const curve = new Float64Array(ROW * (sample.longest + 1));
  tabulateCurve(curve, dynamics, sample.tick, sample.longest);
  return curve;
}

/** The model's (log) price of each quote, without seasonality, given the factors on each date. */
export function modelValues(sample: Sample, dynamics: Dynamics, states: Float64Array): Float64Array {
  const curve = curveTable(sample, dynamics);
  const values = new Float64Array(sample.values.length);
  for (let date = 0; date < sample.days.length; date++) {
    for (let quote = sample.starts[date]!; quote < sample.starts[date + 1]!; quote++) {
      const row = ROW * sample.ticks[quote]!;
      let value = curve[row + WIDTH]!;
      for (let i = 0; i < WIDTH; i++) value += curve[row + i]! * states[WIDTH * date + i]!;
      values[quote] = value;
    }
  }
  return values;
}

/** Solves normal equations in place. The right-hand side is in the last column, and the solution replaces it. */
function eliminate(equations: Float64Array, size: number): void {
  for (let pivot = 0; pivot < size; pivot++) {
    const lead = equations[ROW * pivot + pivot]!;
    for (let j = 0; j < ROW; j++) equations[ROW * pivot + j]! /= lead;
    for (let i = 0; i < size; i++) {
      const multiple = i === pivot ? 0 : equations[ROW * i + pivot]!;
      for (let j = 0; j < ROW; j++) equations[ROW * i + j]! -= multiple * equations[ROW * pivot + j]!;
    }
  }
}

/** Each date's factors by least squares on its own quotes, after the first few, which `known` gives. */
export function leastSquaresStates(
  sample: Sample,
  dynamics: Dynamics,
  known: (date: number) => Vector = () => [],
): { states: Float64Array; squaredErrors: number; squaresByDate: Float64Array } {
  const curve = curveTable(sample, dynamics);
  const states = new Float64Array(WIDTH * sample.days.length);
  const equations = new Float64Array(ROW * WIDTH);
  for (let date = 0; date < sample.days.length; date++) {
    const given = known(date);
    const size = dynamics.spot.length - given.length;
    equations.fill(0);
    for (let quote = sample.starts[date]!; quote < sample.starts[date + 1]!; quote++) {
      const row = ROW * sample.ticks[quote]!;
      let rest = sample.values[quote]! - curve[row + WIDTH]!;
      for (let i = 0; i < given.length; i++) rest -= curve[row + i]! * given[i]!;
      for (let i = 0; i < size; i++) {
        const loading = curve[row + given.length + i]!;
        equations[ROW * i + WIDTH]! += loading * rest;
        for (let j = 0; j < size; j++) equations[ROW * i + j]! += loading * curve[row + given.length + j]!;
      }
    }
    eliminate(equations, size);
    states.set(given, WIDTH * date);
    for (let i = 0; i < size; i++) states[WIDTH * date + given.length + i] = equations[ROW * i + WIDTH]!;
  }
  const fitted = modelValues(sample, dynamics, states);
  let squaredErrors = 0;
  const squaresByDate = new Float64Array(sample.days.length);
  for (let quote = 0, date = 0; quote < fitted.length; quote++) {
    if (quote === sample.starts[date + 1]) date++;
    const square = (fitted[quote]! - sample.values[quote]!) ** 2;
    squaredErrors += square;
    squaresByDate[date]! += square;
  }
  return { states, squaredErrors, squaresByDate };
}
