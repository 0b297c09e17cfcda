import { UPDATE, type Trace } from './filter.ts';
import type { Panel } from './panel.ts';
import { MOVE, MOVE_COVARIANCE, MOVE_MEAN, ROW, SQUARE, WIDTH, type System } from './system.ts';

/** One pass backwards through a filter's trace, in the notation of Durbin and Koopman's disturbance smoother. */
interface Pass {
  readonly panel: Panel;
  readonly system: System;
  readonly trace: Trace;
  /** Filled with the slope of the log-likelihood in each entry of `system`. */
  readonly slopes: System;
  /** Filled with each date's factors given all the quotes, earlier and later. */
  readonly smoothed: Float64Array;
  /** r, the pull of the later quotes on the factors, and N, its variance. */
  readonly pull: Float64Array;
  readonly pullVariance: Float64Array;
  /** Working space for a move: r after it, and NT. */
  readonly laterPull: Float64Array;
  readonly carried: Float64Array;
}

function smoothDate({ system: { factors }, trace, smoothed, pull }: Pass, date: number): void {
  for (let i = 0; i < factors; i++) {
    let value = trace.means[WIDTH * date + i]!;
    for (let j = 0; j < factors; j++) value += trace.covariances[SQUARE * date + WIDTH * i + j]! * pull[j]!;
    smoothed[WIDTH * date + i] = value;
  }
}

/**
 * Takes back a date's quotes, the last first, written out like the filter and for the same reason. Nothing is divided
 * by a measurement error, so one may be zero.
 */
// prettier-ignore
function undoQuotes({ panel, system, trace, slopes, smoothed, pull, pullVariance: n }: Pass, date: number): void {
  const { rows, groups, seasons } = panel;
  const { updates, covariances } = trace;
  const { curve: curveSlopes, errorVariances: errorSlopes, seasons: seasonSlopes } = slopes;
  const curve = system.curve, wide = system.factors > 2, widest = system.factors > 3;
  const x = WIDTH * date, p = SQUARE * date;
  let r0 = pull[0]!, r1 = pull[1]!, r2 = pull[2]!, r3 = pull[3]!;
  let n00 = n[0]!, n01 = n[1]!, n02 = n[2]!, n03 = n[3]!, n11 = n[5]!;
  let n12 = n[6]!, n13 = n[7]!, n22 = n[10]!, n23 = n[11]!, n33 = n[15]!;
  let p00 = covariances[p]!, p01 = covariances[p + 1]!, p02 = covariances[p + 2]!, p03 = covariances[p + 3]!;
  let p11 = covariances[p + 5]!, p12 = covariances[p + 6]!, p13 = covariances[p + 7]!;
  let p22 = covariances[p + 10]!, p23 = covariances[p + 11]!, p33 = covariances[p + 15]!;

  // With gain k and loadings z: w is Nk, u is the smoothed error over its variance, and d is the variance of u.
  // The slope in z is u·x̂ − k + Pw. Then P ← P + variance·kk′, r ← r + zu and N ← N + (dz − w)z′ − zw′.
  for (let quote = panel.starts[date + 1]! - 1, first = panel.starts[date]!; quote >= first; quote--) {
    const row = ROW * rows[quote]!, at = UPDATE * quote, variance = updates[at + WIDTH + 1]!;
    const k0 = updates[at]!, k1 = updates[at + 1]!, z0 = curve[row]!, z1 = curve[row + 1]!;
    let d = 1 / variance, u = updates[at + WIDTH]! * d - k0 * r0 - k1 * r1;
    let w0 = n00 * k0 + n01 * k1, w1 = n01 * k0 + n11 * k1;
    if (wide) {
      const k2 = updates[at + 2]!, k3 = updates[at + 3]!, z2 = curve[row + 2]!, z3 = curve[row + 3]!;
      const w2 = n02 * k0 + n12 * k1 + (n22 * k2 + n23 * k3);
      const w3 = widest ? n03 * k0 + n13 * k1 + (n23 * k2 + n33 * k3) : 0;
      w0 += n02 * k2 + n03 * k3;
      w1 += n12 * k2 + n13 * k3;
      u -= k2 * r2 + k3 * r3;
      d += k0 * w0 + k1 * w1 + (k2 * w2 + k3 * w3);
      curveSlopes[row]! += p02 * w2 + p03 * w3;
      curveSlopes[row + 1]! += p12 * w2 + p13 * w3;
      curveSlopes[row + 2]! += u * smoothed[x + 2]! - k2 + p02 * w0 + p12 * w1 + p22 * w2 + p23 * w3;
      if (widest) {
        curveSlopes[row + 3]! += u * smoothed[x + 3]! - k3 + p03 * w0 + p13 * w1 + p23 * w2 + p33 * w3;
        const m3 = variance * k3, s3 = d * z3 - w3;
        p03 += k0 * m3; p13 += k1 * m3; p23 += k2 * m3; p33 += k3 * m3;
        n03 += s3 * z0 - z3 * w0; n13 += s3 * z1 - z3 * w1; n23 += s3 * z2 - z3 * w2; n33 += s3 * z3 - z3 * w3;
        r3 += z3 * u;
      }
      const m2 = variance * k2, s2 = d * z2 - w2;
      p02 += k0 * m2; p12 += k1 * m2; p22 += k2 * m2;
      n02 += s2 * z0 - z2 * w0; n12 += s2 * z1 - z2 * w1; n22 += s2 * z2 - z2 * w2;
      r2 += z2 * u;
    } else d += k0 * w0 + k1 * w1;

    curveSlopes[row]! += u * smoothed[x]! - k0 + p00 * w0 + p01 * w1;
    curveSlopes[row + 1]! += u * smoothed[x + 1]! - k1 + p01 * w0 + p11 * w1;
    curveSlopes[row + WIDTH]! += u;
    seasonSlopes[seasons[quote]!]! += u;
    errorSlopes[groups[quote]!]! += (u * u - d) / 2;
    const m0 = variance * k0, s0 = d * z0 - w0, s1 = d * z1 - w1;
    p00 += k0 * m0; p01 += k1 * m0; p11 += k1 * variance * k1;
    n00 += s0 * z0 - z0 * w0; n01 += s1 * z0 - z1 * w0; n11 += s1 * z1 - z1 * w1;
    r0 += z0 * u; r1 += z1 * u;
  }

  pull[0] = r0; pull[1] = r1; pull[2] = r2; pull[3] = r3;
  n[0] = n00; n[1] = n[4] = n01; n[2] = n[8] = n02; n[3] = n[12] = n03; n[5] = n11;
  n[6] = n[9] = n12; n[7] = n[13] = n13; n[10] = n22; n[11] = n[14] = n23; n[15] = n33;
}

/** Takes back the move into a date, and smooths the date before it. */
function undoMove(pass: Pass, date: number): void {
  const { system, trace, smoothed, pull, pullVariance, laterPull, carried } = pass;
  const { factors, moves } = system;
  const slopes = pass.slopes.moves;
  const at = MOVE * pass.panel.moves[date]!;
  const level = pass.panel.noiseLevels?.[date] ?? 1;
  for (let i = 0; i < factors; i++) {
    laterPull[i] = pull[i]!;
    slopes[at + MOVE_MEAN + i]! += pull[i]!;
    for (let j = 0; j < factors; j++) {
      slopes[at + MOVE_COVARIANCE + WIDTH * i + j]! +=
        (level * (pull[i]! * pull[j]! - pullVariance[WIDTH * i + j]!)) / 2;
      let total = 0;
      for (let k = 0; k <= j; k++) total += pullVariance[WIDTH * i + k]! * moves[at + WIDTH * k + j]!;
      carried[WIDTH * i + j] = total;
    }
  }
  if (date === 0) return;

  // r ← T′r and N ← T′NT, of which the upper half is enough.
  for (let i = 0; i < factors; i++) {
    pull[i] = 0;
    for (let k = 0; k <= i; k++) pull[i]! += moves[at + WIDTH * k + i]! * laterPull[k]!;
    for (let j = i; j < factors; j++) {
      let total = 0;
      for (let k = 0; k <= i; k++) total += moves[at + WIDTH * k + i]! * carried[WIDTH * k + j]!;
      pullVariance[WIDTH * i + j] = total;
    }
  }
  const before = date - 1;
  smoothDate(pass, before);
  for (let i = 0; i < factors; i++) {
    for (let j = i; j < factors; j++) {
      let slope = laterPull[i]! * smoothed[WIDTH * before + j]!;
      for (let k = 0; k < factors; k++) {
        slope -= carried[WIDTH * i + k]! * trace.covariances[SQUARE * before + WIDTH * k + j]!;
      }
      slopes[at + WIDTH * i + j]! += slope;
    }
  }
}

/**
 * Smooths the factors, and returns them. On the way it fills `slopes` with the exact slope of the log-likelihood in
 * every entry of the system, so that a gradient costs one pass however many parameters there are.
 */
export function smooth(panel: Panel, system: System, trace: Trace, slopes: System): Float64Array {
  const pass: Pass = {
    panel,
    system,
    trace,
    slopes,
    smoothed: trace.means.slice(),
    pull: new Float64Array(WIDTH),
    pullVariance: new Float64Array(SQUARE),
    laterPull: new Float64Array(WIDTH),
    carried: new Float64Array(SQUARE),
  };
  slopes.all.fill(0);
  for (let date = panel.moves.length - 1; date >= 0; date--) {
    undoQuotes(pass, date);
    undoMove(pass, date);
  }
  return pass.smoothed;
}
