import { fitSpline, pieceOf, splineSlope, splineValue, type Spline } from '../../numerics/spline.ts';
import { black76 } from '../../pricing/formulas/european.ts';

/** Past the last quote the slope dies away over `length`, so that the smile has no corner and ends flat. */
interface Wing {
  readonly start: number;
  readonly level: number;
  readonly slope: number;
  readonly length: number;
}

/** The most that a wing adds to the last quote, or takes from it, unless it is stretched: as a share of that quote. */
const WING_SHARE = 0.3;
const WING_STRETCHES = [1, 1.5, 2.25, 3.4, 5];
const MOST_PASSES = 40;
/** Where in each piece, and how many lengths along each wing, the density is checked. */
const [PIECE_CHECKS, WING_CHECKS] = [
  [0, 0.25, 0.5, 0.75],
  [0, 0.4, 0.8, 1.3],
];

/** Has the sign of the risk-neutral density (Durrleman's condition). Below zero, a butterfly has a negative price. */
function density(logMoneyness: number, years: number, level: number, slope: number, bend: number): number {
  if (!(level > 0)) return -1;
  return (1 - (logMoneyness * slope) / level) ** 2 - (level * slope * years) ** 2 / 4 + years * level * bend;
}

function hasArbitrageIn(spline: Spline, piece: number, years: number): boolean {
  const { knots, bends } = spline;
  return PIECE_CHECKS.some((along) => {
    const at = knots[piece]! + along * (knots[piece + 1]! - knots[piece]!);
    const bend = (1 - along) * bends[piece]! + along * bends[piece + 1]!;
    return density(at, years, splineValue(spline, piece, at), splineSlope(spline, piece, at), bend) < 0;
  });
}

function hasArbitrageOn({ start, level, slope, length }: Wing, side: number, years: number): boolean {
  return WING_CHECKS.some((lengths) => {
    const share = Math.tanh(side * lengths);
    const fading = slope * (1 - share * share);
    const bend = (-2 * share * fading) / length;
    return density(start + side * lengths * length, years, level + slope * length * share, fading, bend) < 0;
  });
}

/** The shortest of a few lengths that leaves no arbitrage. A steep wing that flattened quickly would have some. */
function wingOf(spline: Spline, side: 1 | -1, years: number): Wing {
  const end = side > 0 ? spline.knots.length - 1 : 0;
  const [start, level] = [spline.knots[end]!, spline.values[end]!];
  const slope = splineSlope(spline, pieceOf(spline, start), start);
  const shortest = Math.min(level * Math.sqrt(years), (WING_SHARE * level) / Math.abs(slope));
  const wings = (side * slope > 0 ? WING_STRETCHES : [1]).map((stretch) => ({
    start,
    level,
    slope,
    length: stretch * shortest,
  }));
  return wings.find((wing) => !hasArbitrageOn(wing, side, years)) ?? wings[0]!;
}

/** For each quote, how far its call lies above the line between its neighbours', as a share of the forward. */
export function butterflyGaps(knots: readonly number[], quotes: readonly number[], years: number): number[] {
  const strikes = knots.map(Math.exp);
  const calls = strikes.map((strike, i) => black76(1, 1, strike, quotes[i]! * Math.sqrt(years)));
  return calls.map((call, i) => {
    if (i === 0 || i === calls.length - 1) return 0;
    const along = (strikes[i]! - strikes[i - 1]!) / (strikes[i + 1]! - strikes[i - 1]!);
    return call - (1 - along) * calls[i - 1]! - along * calls[i + 1]!;
  });
}

/**
 * Through the quotes, unless that would add a butterfly arbitrage which they do not have. Then those around it are given
 * slack until it goes, but for the one nearest the money.
 */
function fitWithoutArbitrage(knots: readonly number[], quotes: readonly number[], years: number): Spline {
  const slack = knots.map(() => 0);
  if (butterflyGaps(knots, quotes, years).some((gap) => gap > 0)) return fitSpline(knots, quotes, slack);
  const distances = knots.map(Math.abs);
  const money = distances.indexOf(Math.min(...distances));
  for (let pass = 0; ; pass++) {
    const spline = fitSpline(knots, quotes, slack);
    const faults = [...knots.keys()].slice(0, -1).filter((piece) => hasArbitrageIn(spline, piece, years));
    if (faults.length === 0 || pass === MOST_PASSES) return spline;
    const radius = 1 + (pass >> 3);
    knots.forEach((knot, i) => {
      if (i === money || !faults.some((fault) => i > fault - radius && i <= fault + radius)) return;
      const spacing = Math.min(knot - (knots[i - 1] ?? -Infinity), (knots[i + 1] ?? Infinity) - knot);
      slack[i] = Math.max(2 * slack[i]!, spacing ** 3 / 100);
    });
  }
}

/** Volatility at one expiry, by the logarithm of strike over forward. */
export class Smile {
  readonly logMoneyness: readonly number[];
  readonly quotes: readonly number[];
  private readonly spline: Spline;
  /** Between wild quotes a spline can swing below all of them. */
  private readonly floor: number;
  private readonly low: Wing;
  private readonly high: Wing;

  constructor(logMoneyness: readonly number[], quotes: readonly number[], years: number) {
    this.logMoneyness = logMoneyness;
    this.quotes = quotes;
    this.spline =
      quotes.length > 1
        ? fitWithoutArbitrage(logMoneyness, quotes, years)
        : fitSpline([-1, 1], [quotes[0]!, quotes[0]!], [0, 0]);
    this.floor = Math.min(...quotes) / 2;
    this.low = wingOf(this.spline, -1, years);
    this.high = wingOf(this.spline, 1, years);
  }

  at(logMoneyness: number): number {
    const wing = logMoneyness < this.low.start ? this.low : logMoneyness > this.high.start ? this.high : undefined;
    if (!wing) return Math.max(splineValue(this.spline, pieceOf(this.spline, logMoneyness), logMoneyness), this.floor);
    const share = 1 - 2 / (Math.exp((2 * (logMoneyness - wing.start)) / wing.length) + 1);
    return wing.level + wing.slope * wing.length * share;
  }
}
