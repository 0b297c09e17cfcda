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
  /** Working space. */
  readonly vector: Float64Array;
  readonly matrix: Float64Array;
}

function smoothDate({ system: { factors }, trace, smoothed, pull }: Pass, date: number): void {
  for (let i = 0; i < factors; i++) {
    let value = trace.means[WIDTH * date + i]!;
    for (let j = 0; j < factors; j++) value += trace.covariances[SQUARE * date + WIDTH * i + j]! * pull[j]!;
    smoothed[WIDTH * date + i] = value;
  }
}

/** Takes back a date's quotes, the last first. Nothing is divided by a measurement error, so one may be zero. */
function undoQuotes(pass: Pass, date: number): void {
  const { panel, system, slopes, smoothed, pull, pullVariance, vector: carried, matrix: covariance } = pass;
  const { factors, curve } = system;
  const { updates, covariances } = pass.trace;
  const curveSlopes = slopes.curve;
  for (let i = 0; i < SQUARE; i++) covariance[i] = covariances[SQUARE * date + i]!;

  for (let quote = panel.starts[date + 1]! - 1, first = panel.starts[date]!; quote >= first; quote--) {
    const at = UPDATE * quote;
    const row = ROW * panel.rows[quote]!;
    const variance = updates[at + WIDTH + 1]!;
    // u, the quote's smoothed error over the error's variance, and D, the variance of u.
    let errorVariance = 1 / variance;
    let error = updates[at + WIDTH]! * errorVariance;
    for (let i = 0; i < factors; i++) {
      let total = 0;
      for (let j = 0; j < factors; j++) total += pullVariance[WIDTH * i + j]! * updates[at + j]!;
      carried[i] = total;
      error -= updates[at + i]! * pull[i]!;
      errorVariance += updates[at + i]! * total;
    }
    slopes.errorVariances[panel.groups[quote]!]! += (error * error - errorVariance) / 2;
    slopes.seasons[panel.seasons[quote]!]! += error;
    curveSlopes[row + WIDTH]! += error;

    for (let i = 0; i < factors; i++) {
      const loading = curve[row + i]!;
      const gain = updates[at + i]!;
      const spread = errorVariance * loading - carried[i]!;
      let slope = error * smoothed[WIDTH * date + i]! - gain;
      for (let j = 0; j < factors; j++) {
        slope += covariance[WIDTH * i + j]! * carried[j]!;
        covariance[WIDTH * i + j]! += variance * gain * updates[at + j]!;
        pullVariance[WIDTH * i + j]! += spread * curve[row + j]! - loading * carried[j]!;
      }
      curveSlopes[row + i]! += slope;
      pull[i]! += loading * error;
    }
  }
}

/** Takes back the move into a date, and smooths the date before it. */
function undoMove(pass: Pass, date: number): void {
  const { system, trace, smoothed, pull, pullVariance, vector: laterPull, matrix: carried } = pass;
  const { factors, moves } = system;
  const slopes = pass.slopes.moves;
  const at = MOVE * pass.panel.moves[date]!;
  for (let i = 0; i < factors; i++) {
    laterPull[i] = pull[i]!;
    slopes[at + MOVE_MEAN + i]! += pull[i]!;
    for (let j = 0; j < factors; j++) {
      slopes[at + MOVE_COVARIANCE + WIDTH * i + j]! += (pull[i]! * pull[j]! - pullVariance[WIDTH * i + j]!) / 2;
      let total = 0;
      for (let k = 0; k <= j; k++) total += pullVariance[WIDTH * i + k]! * moves[at + WIDTH * k + j]!;
      carried[WIDTH * i + j] = total;
    }
  }
  if (date === 0) return;

  // Only half of N is computed, and mirrored: rounding would otherwise make it lopsided, and that grows.
  for (let i = 0; i < factors; i++) {
    pull[i] = 0;
    for (let k = 0; k <= i; k++) pull[i]! += moves[at + WIDTH * k + i]! * laterPull[k]!;
    for (let j = i; j < factors; j++) {
      let total = 0;
      for (let k = 0; k <= i; k++) total += moves[at + WIDTH * k + i]! * carried[WIDTH * k + j]!;
      pullVariance[WIDTH * i + j] = pullVariance[WIDTH * j + i] = total;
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
    vector: new Float64Array(WIDTH),
    matrix: new Float64Array(SQUARE),
  };
  slopes.all.fill(0);
  for (let date = panel.moves.length - 1; date >= 0; date--) {
    undoQuotes(pass, date);
    undoMove(pass, date);
  }
  return pass.smoothed;
}
