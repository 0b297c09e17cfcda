import type { Panel } from './panel.ts';
import { MOVE, MOVE_COVARIANCE, MOVE_MEAN, ROW, SQUARE, WIDTH, type System } from './system.ts';

/** What the filter leaves behind, for the smoother and for reading the factors. */
export interface Trace {
  /** For each date, the factors' mean and covariance given the quotes up to and including that date's. */
  readonly means: Float64Array;
  readonly covariances: Float64Array;
  /** For each quote: the Kalman gain, then the surprise in it, then the variance of that surprise. */
  readonly updates: Float64Array;
}

export const UPDATE = WIDTH + 2;

export function emptyTrace({ moves, values }: Panel): Trace {
  return {
    means: new Float64Array(WIDTH * moves.length),
    covariances: new Float64Array(SQUARE * moves.length),
    updates: new Float64Array(UPDATE * values.length),
  };
}

/** Variances are multiplied together until they near the ends of the number range: a logarithm each would cost most. */
const TINY = 1e-200;
const HUGE = 1e200;

/**
 * The Kalman filter, one quote at a time, so that there is no matrix to invert and a missing quote costs nothing. It
 * returns the log-likelihood, which is NaN where the system cannot have produced the panel.
 *
 * The factors' mean is a0…a3 and the upper half of their covariance p00…p33. They are written out, rather than looped
 * over, because that keeps them in registers and is several times as fast. The third and fourth are skipped when the
 * model has no more than two.
 */
// prettier-ignore
export function filter(panel: Panel, system: System, trace: Trace): number {
  const { starts, values, rows, groups, seasons, noiseLevels } = panel;
  const { curve, moves, errorVariances, seasons: premia } = system;
  const { means, covariances, updates } = trace;
  const wide = system.factors > 2;
  let a0 = 0, a1 = 0, a2 = 0, a3 = 0;
  let p00 = 0, p01 = 0, p02 = 0, p03 = 0, p11 = 0, p12 = 0, p13 = 0, p22 = 0, p23 = 0, p33 = 0;
  let squares = 0, logVariances = 0, variances = 1;

  for (let date = 0; date < panel.moves.length; date++) {
    // Predict: a ← Ta + c and P ← TPT′ + Q, with T upper triangular. u is TP.
    const t = MOVE * panel.moves[date]!, q = t + MOVE_COVARIANCE, c = t + MOVE_MEAN;
    const t00 = moves[t]!, t01 = moves[t + 1]!, t11 = moves[t + 5]!;
    let u00 = t00 * p00 + t01 * p01, u01 = t00 * p01 + t01 * p11, u11 = t11 * p11;
    a0 = t00 * a0 + t01 * a1 + moves[c]!;
    a1 = t11 * a1 + moves[c + 1]!;
    p00 = moves[q]!; p01 = moves[q + 1]!; p11 = moves[q + 5]!;
    if (noiseLevels) { p00 *= noiseLevels[date]!; p01 *= noiseLevels[date]!; p11 *= noiseLevels[date]!; }
    if (wide) {
      const t02 = moves[t + 2]!, t03 = moves[t + 3]!, t12 = moves[t + 6]!, t13 = moves[t + 7]!;
      const t22 = moves[t + 10]!, t23 = moves[t + 11]!, t33 = moves[t + 15]!;
      a0 += t02 * a2 + t03 * a3;
      a1 += t12 * a2 + t13 * a3;
      a2 = t22 * a2 + t23 * a3 + moves[c + 2]!;
      a3 = t33 * a3 + moves[c + 3]!;
      u00 += t02 * p02 + t03 * p03; u01 += t02 * p12 + t03 * p13; u11 += t12 * p12 + t13 * p13;
      const u02 = t00 * p02 + t01 * p12 + t02 * p22 + t03 * p23, u03 = t00 * p03 + t01 * p13 + t02 * p23 + t03 * p33;
      const u12 = t11 * p12 + t12 * p22 + t13 * p23, u13 = t11 * p13 + t12 * p23 + t13 * p33;
      const u22 = t22 * p22 + t23 * p23, u23 = t22 * p23 + t23 * p33;
      p00 += u02 * t02 + u03 * t03; p01 += u02 * t12 + u03 * t13; p11 += u12 * t12 + u13 * t13;
      p02 = u02 * t22 + u03 * t23 + moves[q + 2]!; p03 = u03 * t33 + moves[q + 3]!;
      p12 = u12 * t22 + u13 * t23 + moves[q + 6]!; p13 = u13 * t33 + moves[q + 7]!;
      p22 = u22 * t22 + u23 * t23 + moves[q + 10]!; p23 = u23 * t33 + moves[q + 11]!;
      p33 = t33 * p33 * t33 + moves[q + 15]!;
    }
    p00 += u00 * t00 + u01 * t01; p01 += u01 * t11; p11 += u11 * t11;

    // Update: with loadings z, m is Pz, the gain k is m over the variance, a ← a + k·surprise and P ← P − km′.
    for (let quote = starts[date]!, end = starts[date + 1]!; quote < end; quote++) {
      const row = ROW * rows[quote]!, at = UPDATE * quote;
      const z0 = curve[row]!, z1 = curve[row + 1]!;
      let surprise = values[quote]! - curve[row + WIDTH]! - premia[seasons[quote]!]! - z0 * a0 - z1 * a1;
      let variance = errorVariances[groups[quote]!]!;
      let m0 = p00 * z0 + p01 * z1, m1 = p01 * z0 + p11 * z1, m2 = 0, m3 = 0;
      if (wide) {
        const z2 = curve[row + 2]!, z3 = curve[row + 3]!;
        surprise -= z2 * a2 + z3 * a3;
        m0 += p02 * z2 + p03 * z3;
        m1 += p12 * z2 + p13 * z3;
        m2 = p02 * z0 + p12 * z1 + (p22 * z2 + p23 * z3);
        m3 = p03 * z0 + p13 * z1 + (p23 * z2 + p33 * z3);
        variance += z2 * m2 + z3 * m3;
      }
      variance += z0 * m0 + z1 * m1;
      if (!(variance > 0)) return NaN;

      const precision = 1 / variance, k0 = m0 * precision, k1 = m1 * precision;
      a0 += k0 * surprise; a1 += k1 * surprise;
      p00 -= k0 * m0; p01 -= k0 * m1; p11 -= k1 * m1;
      if (wide) {
        const k2 = m2 * precision, k3 = m3 * precision;
        a2 += k2 * surprise; a3 += k3 * surprise;
        p02 -= k0 * m2; p03 -= k0 * m3; p12 -= k1 * m2; p13 -= k1 * m3; p22 -= k2 * m2; p23 -= k2 * m3; p33 -= k3 * m3;
        updates[at + 2] = k2; updates[at + 3] = k3;
      }
      updates[at] = k0; updates[at + 1] = k1; updates[at + WIDTH] = surprise; updates[at + WIDTH + 1] = variance;

      squares += surprise * surprise * precision;
      variances *= variance;
      if (variances < TINY || variances > HUGE) {
        logVariances += Math.log(variances);
        variances = 1;
      }
    }

    const a = WIDTH * date, p = SQUARE * date;
    means[a] = a0; means[a + 1] = a1;
    covariances[p] = p00; covariances[p + 1] = covariances[p + 4] = p01; covariances[p + 5] = p11;
    if (wide) {
      means[a + 2] = a2; means[a + 3] = a3;
      covariances[p + 2] = covariances[p + 8] = p02; covariances[p + 3] = covariances[p + 12] = p03;
      covariances[p + 6] = covariances[p + 9] = p12; covariances[p + 7] = covariances[p + 13] = p13;
      covariances[p + 10] = p22; covariances[p + 11] = covariances[p + 14] = p23; covariances[p + 15] = p33;
    }
  }
  return -(values.length * Math.log(2 * Math.PI) + logVariances + Math.log(variances) + squares) / 2;
}

/** Each date's share of minus the log-likelihood, without its constant. */
export function devianceByDate({ starts, moves }: Panel, { updates }: Trace): Float64Array {
  return Float64Array.from(moves, (_, date) => {
    let total = 0;
    for (let at = UPDATE * starts[date]! + WIDTH; at < UPDATE * starts[date + 1]!; at += UPDATE) {
      total += Math.log(updates[at + 1]!) + updates[at]! ** 2 / updates[at + 1]!;
    }
    return total / 2;
  });
}
