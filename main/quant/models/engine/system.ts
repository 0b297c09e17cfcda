import { scaledBy, type Dynamics, type Gaussian, type Square, type Transition, type Vector } from './dynamics.ts';
import { convexityOf, residualReader } from './futures.ts';
import { NO_SEASON, type Panel } from './panel.ts';
import { eulerTransition, transition } from './transition.ts';

/** Vectors and matrices in the tables are padded with zeros to this many factors, the most that a model may have. */
export const WIDTH = 4;
export const SQUARE = WIDTH * WIDTH;

/** A row of the curve table is the loadings, then the intercept. */
export const ROW = WIDTH + 1;
/** A move is a transition's decay, then its covariance, then its mean. */
export const MOVE = 2 * SQUARE + WIDTH;
export const MOVE_COVARIANCE = SQUARE;
export const MOVE_MEAN = 2 * SQUARE;

/** A model at given parameters, with all that the filter needs besides. */
export interface StateSpace {
  readonly dynamics: Dynamics;
  /** What is known of the factors before the first date's quotes. */
  readonly prior: Gaussian;
  readonly euler: boolean;
  /** The standard deviation of each group's measurement error. */
  readonly errors: Vector;
  /** What is added to the (log) price of each calendar month's contracts. */
  readonly seasons: Vector;
}

/** A state space tabulated for one panel, so that the filter only looks things up. */
export interface System {
  readonly factors: number;
  /** The four tables below, end to end. */
  readonly all: Float64Array;
  readonly curve: Float64Array;
  readonly moves: Float64Array;
  readonly errorVariances: Float64Array;
  readonly seasons: Float64Array;
}

export function emptySystem(panel: Panel, factors: number): System {
  const curveEnd = ROW * (panel.longest + 2);
  const movesEnd = curveEnd + MOVE * (panel.gaps.length + 1);
  const errorsEnd = movesEnd + panel.groupCount;
  const all = new Float64Array(errorsEnd + NO_SEASON + 1);
  return {
    factors,
    all,
    curve: all.subarray(0, curveEnd),
    moves: all.subarray(curveEnd, movesEnd),
    errorVariances: all.subarray(movesEnd, errorsEnd),
    seasons: all.subarray(errorsEnd),
  };
}

/** Each maturity's terms follow from those one tick shorter, so a single transition serves the whole curve. */
function tabulateGaussianCurve(curve: Float64Array, dynamics: Dynamics, tick: number, longest: number): void {
  const { decay, mean, covariance } = transition(dynamics.riskNeutral, dynamics.covariance, tick);
  const convexity = convexityOf(dynamics);
  const factors = mean.length;
  for (let i = 0; i < factors; i++) curve[i] = dynamics.spot[i]!;
  for (let at = 0; at < ROW * longest; at += ROW) {
    let intercept = curve[at + WIDTH]!;
    for (let j = 0; j < factors; j++) {
      let loading = 0;
      let variance = 0;
      for (let i = 0; i < factors; i++) {
        loading += curve[at + i]! * decay[i]![j]!;
        variance += curve[at + i]! * covariance[j]![i]!;
      }
      curve[at + ROW + j] = loading;
      intercept += curve[at + j]! * (mean[j]! + convexity * variance);
    }
    curve[at + ROW + WIDTH] = intercept;
  }
}

export function tabulateCurve(curve: Float64Array, dynamics: Dynamics, tick: number, longest: number): void {
  const { squareRoot } = dynamics;
  if (squareRoot) {
    for (let row = 0; row <= longest; row++) {
      const { loadings, intercept } = squareRoot.termsAt(tick * row);
      curve.set(loadings, ROW * row);
      curve[ROW * row + WIDTH] = intercept;
    }
  } else tabulateGaussianCurve(curve, dynamics, tick, longest);
  if (!dynamics.curveResidual) return;
  const residualAt = residualReader(dynamics);
  for (let at = ROW; at <= ROW * longest; at += ROW) curve[at + WIDTH]! += residualAt(curve, at);
}

function writeMove(moves: Float64Array, at: number, { mean, covariance, decay }: Gaussian & Partial<Transition>): void {
  for (let i = 0; i < mean.length; i++) {
    moves[at + MOVE_MEAN + i] = mean[i]!;
    for (let j = 0; j < mean.length; j++) {
      moves[at + WIDTH * i + j] = decay ? decay[i]![j]! : 0;
      moves[at + MOVE_COVARIANCE + WIDTH * i + j] = covariance[i]![j]!;
    }
  }
}

/** The covariance that a panel's `noiseLevels` multiply. */
export function unitCovariance({ covariance, squareRoot }: Dynamics): Square {
  return squareRoot ? scaledBy(covariance, 1 / squareRoot.usual) : covariance;
}

/** Fills in the last two tables alone. */
export function tabulateMeasurement(system: System, { errors, seasons }: StateSpace): void {
  errors.forEach((error, group) => (system.errorVariances[group] = error * error));
  seasons.forEach((premium, month) => (system.seasons[month] = premium));
}

/** Fills `system` in place, and returns it. The prior is a move that keeps nothing of what went before. */
export function tabulate(system: System, space: StateSpace, panel: Panel): System {
  const { dynamics } = space;
  tabulateCurve(system.curve, dynamics, panel.tick, panel.longest);
  if (dynamics.shortRate !== undefined) system.curve[ROW * (panel.longest + 1) + dynamics.shortRate] = 1;

  writeMove(system.moves, 0, space.prior);
  const over = space.euler ? eulerTransition : transition;
  const noise = unitCovariance(dynamics);
  panel.gaps.forEach((years, i) => writeMove(system.moves, MOVE * (i + 1), over(dynamics.realWorld, noise, years)));
  tabulateMeasurement(system, space);
  return system;
}
