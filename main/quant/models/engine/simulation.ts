import { Matrix } from 'ml-matrix';
import { principalLoadings } from '../../numerics/linear-algebra.ts';
import type { Random } from '../../numerics/random.ts';
import { inner, meanAfter, type Drift, type Square, type Vector } from './dynamics.ts';
import { transition } from './transition.ts';

/** A function that draws the factors `years` later, exactly, given where they are now. `scale` multiplies the variance. */
export function stepper(
  drift: Drift,
  noise: Square,
  years: number,
): (state: Vector, random: Random, scale?: number) => Vector {
  const move = transition(drift, noise, years);
  const loadings = principalLoadings(new Matrix(move.covariance.map((row) => [...row]))).to2DArray();
  return (state, random, scale = 1) => {
    const shocks = state.map(() => Math.sqrt(scale) * random.normal());
    return meanAfter(move, state).map((mean, i) => mean + inner(loadings[i]!, shocks));
  };
}
