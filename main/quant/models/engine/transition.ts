import { bilinear, diagonal, meanAfter, type Drift, type Square, type Transition, type Vector } from './dynamics.ts';

/** The series is summed over a span in which A·t is at most this, where it converges in a few terms. */
const LONGEST_SPAN = 0.25;
const NEGLIGIBLE = 1e-17;

/** One transition taken twice. */
function doubled(half: Transition): Transition {
  const { decay, mean, covariance } = half;
  return {
    decay: decay.map((row) => row.map((_, j) => row.reduce((total, entry, k) => total + entry * decay[k]![j]!, 0))),
    mean: meanAfter(half, mean),
    covariance: decay.map((a, i) => decay.map((b, j) => bilinear(a, covariance, b) + covariance[i]![j]!)),
  };
}

/** Taylor's series by Horner's rule, for the three equations T′ = AT, m′ = Am + b and Q′ = AQ + QA′ + RR′. */
function series({ feedback, constant }: Drift, noise: Square, years: number, terms: number): Transition {
  const size = constant.length;
  const atRest = (): { decay: number[][]; mean: number[]; covariance: number[][] } => ({
    decay: diagonal(constant.map(() => 1)),
    mean: constant.map(() => 0),
    covariance: diagonal(constant.map(() => 0)),
  });
  let [sum, next] = [atRest(), atRest()];
  for (let term = terms; term >= 1; term--) {
    const { decay, mean, covariance } = sum;
    const step = years / term;
    for (let i = 0; i < size; i++) {
      const row = feedback[i]!;
      let meanRate = constant[i]!;
      for (let j = 0; j < size; j++) {
        let decayRate = 0;
        let covarianceRate = noise[i]![j]!;
        for (let k = 0; k < size; k++) {
          decayRate += row[k]! * decay[k]![j]!;
          covarianceRate += row[k]! * covariance[k]![j]! + covariance[i]![k]! * feedback[j]![k]!;
        }
        meanRate += row[j]! * mean[j]!;
        next.decay[i]![j] = (i === j ? 1 : 0) + step * decayRate;
        next.covariance[i]![j] = step * covarianceRate;
      }
      next.mean[i] = step * meanRate;
    }
    [sum, next] = [next, sum];
  }
  return sum;
}

/**
 * The exact transition over any span: the blocks of Van Loan's matrix exponential, by scaling and squaring. Nothing is
 * diagonalised, so speeds may be zero or equal, and exp(−At) is never formed, so they may be large.
 */
export function transition(drift: Drift, noise: Square, years: number): Transition {
  const rowSize = (row: Vector): number => row.reduce((total, entry) => total + Math.abs(entry), 0);
  const norm = drift.feedback.reduce((largest, row) => Math.max(largest, rowSize(row)), 0);
  const doublings = Math.max(Math.ceil(Math.log2((norm * years) / LONGEST_SPAN)), 0);
  const span = years / 2 ** doublings;
  let terms = 1;
  for (let size = 1; size > NEGLIGIBLE; size *= (2 * norm * span) / terms) terms++;

  let result = series(drift, noise, span, terms);
  for (let i = 0; i < doublings; i++) result = doubled(result);
  return result;
}

/** The first term alone: the approximation of Schwartz (1997). */
export function eulerTransition(drift: Drift, noise: Square, years: number): Transition {
  return series(drift, noise, years, 1);
}
