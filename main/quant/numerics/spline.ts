import { lowerBound } from './search.ts';

/** A natural cubic spline: its value and second derivative at each of the ascending `knots`. */
export interface Spline {
  readonly knots: readonly number[];
  readonly values: readonly number[];
  readonly bends: readonly number[];
}

/**
 * Reinsch's smoothing spline. It passes through each point whose `slack` is zero, and the more slack a point has, the
 * further it may stray from it to bend less.
 */
export function fitSpline(knots: readonly number[], targets: readonly number[], slack: readonly number[]): Spline {
  const count = knots.length;
  const bends = knots.map(() => 0);
  const gap = (i: number): number => knots[i + 1]! - knots[i]!;
  const inverse = (i: number): number => (i >= 0 && i < count - 1 ? 1 / gap(i) : 0);
  const middle = (i: number): number => -inverse(i - 1) - inverse(i);
  const secondDifference = (of: readonly number[], i: number): number =>
    inverse(i - 1) * (of[i - 1] ?? 0) + middle(i) * of[i]! + inverse(i) * (of[i + 1] ?? 0);

  // The system for the inner bends has five diagonals, and is solved by its LDL factors.
  const [pivots, near, far] = [bends.slice(), bends.slice(), bends.slice()];
  for (let i = 1; i < count - 1; i++) {
    const [before, own, after] = [slack[i - 1]!, slack[i]!, slack[i + 1]!];
    const diagonal =
      (gap(i - 1) + gap(i)) / 3 + before * inverse(i - 1) ** 2 + own * middle(i) ** 2 + after * inverse(i) ** 2;
    const beside = gap(i) / 6 + inverse(i) * (own * middle(i) + after * middle(i + 1));
    const twoBack = i > 1 ? far[i - 2]! : 0;
    pivots[i] = diagonal - near[i - 1]! ** 2 * pivots[i - 1]! - twoBack ** 2 * (pivots[i - 2] ?? 0);
    near[i] = (beside - near[i - 1]! * far[i - 1]! * pivots[i - 1]!) / pivots[i]!;
    far[i] = (after * inverse(i) * inverse(i + 1)) / pivots[i]!;
    bends[i] = secondDifference(targets, i) - near[i - 1]! * bends[i - 1]! - twoBack * (bends[i - 2] ?? 0);
  }
  for (let i = count - 2; i > 0; i--) {
    bends[i] = bends[i]! / pivots[i]! - near[i]! * bends[i + 1]! - far[i]! * (bends[i + 2] ?? 0);
  }
  return { knots, bends, values: targets.map((target, i) => target - slack[i]! * secondDifference(bends, i)) };
}

/** The index of the knot that opens the piece in which `x` lies. There are at least two knots. */
export const pieceOf = ({ knots }: Spline, x: number): number =>
  Math.min(Math.max(lowerBound(knots, x) - 1, 0), knots.length - 2);

export function splineValue({ knots, values, bends }: Spline, piece: number, x: number): number {
  const width = knots[piece + 1]! - knots[piece]!;
  const along = (x - knots[piece]!) / width;
  const rest = 1 - along;
  const sag = (along * rest * width * width * ((1 + rest) * bends[piece]! + (1 + along) * bends[piece + 1]!)) / 6;
  return rest * values[piece]! + along * values[piece + 1]! - sag;
}

export function splineSlope({ knots, values, bends }: Spline, piece: number, x: number): number {
  const width = knots[piece + 1]! - knots[piece]!;
  const along = (x - knots[piece]!) / width;
  const turn = (3 * along ** 2 - 1) * bends[piece + 1]! - (3 * (1 - along) ** 2 - 1) * bends[piece]!;
  return (values[piece + 1]! - values[piece]!) / width + (width * turn) / 6;
}
