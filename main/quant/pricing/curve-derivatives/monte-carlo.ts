import type { Simulation } from '../../../../shared/domain/pricer/trade.ts';
import type { Progress } from '../../../../shared/domain/progress.ts';
import { seededRandom } from '../../numerics/random.ts';
import { atExpiry } from './at-expiry.ts';
import { stepLoadings } from './factor-noise.ts';
import { emptyPath, type Outlook, type Path, type Payoff } from './outlook.ts';

export interface Estimate {
  readonly value: number;
  /** Null for a closed form. */
  readonly standardError: number | null;
}

/**
 * Turns three normal draws per observation into how far a path strays from the expected one, by the model's exact
 * transition. This noise depends on the dates and volatilities, but not on the curve.
 */
export function noiseBuilder({
  yearsAhead,
  yearsToDelivery,
  volatilities,
}: Outlook): (draws: Float64Array, into: Path) => Path {
  const steps = yearsAhead.map((years, i) => years - (yearsAhead[i - 1] ?? 0));
  const loadings = steps.map((years) => stepLoadings(volatilities, years));
  return (draws, into) => {
    let level = 0;
    let slope = 0;
    let curvature = 0;
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i]!;
      const loading = loadings[i]!;
      const first = draws[3 * i]!;
      const second = draws[3 * i + 1]!;
      level += (slope + curvature * step) * step + loading[0]! * first;
      slope += 2 * curvature * step + loading[1]! * first + loading[2]! * second;
      curvature += loading[3]! * first + loading[4]! * second + loading[5]! * draws[3 * i + 2]!;
      into.spot[i] = level;
      into.future[i] = level + (slope + curvature * yearsToDelivery[i]!) * yearsToDelivery[i]!;
      into.slope[i] = slope;
      into.curvature[i] = curvature;
    }
    return into;
  };
}

function addNoise(into: Path, expected: Path, noise: Path, sign: number): Path {
  const { spot, future, slope, curvature } = into;
  for (let i = 0; i < spot.length; i++) {
    spot[i] = expected.spot[i]! + sign * noise.spot[i]!;
    future[i] = expected.future[i]! + sign * noise.future[i]!;
    slope[i] = expected.slope[i]! + sign * noise.slope[i]!;
    curvature[i] = expected.curvature[i]! + sign * noise.curvature[i]!;
  }
  return into;
}

/** A stream per pair of paths, so that a path starts the same however long it is. */
function drawsOf(seed: number, pair: number, into: Float64Array): Float64Array {
  const random = seededRandom(seed, pair);
  for (let i = 0; i < into.length; i++) into[i] = random.normal();
  return into;
}

const TRAINING_PATHS = 2000;

/** The payoff with any rule of exercise learned, on paths of its own so that the rule has no foresight. */
export function withRule(payoff: Payoff, outlook: Outlook, seed: number): Payoff {
  if (!payoff.learn) return payoff;
  const build = noiseBuilder(outlook);
  const { length } = outlook.days;
  const draws = new Float64Array(3 * length);
  const paths = Array.from({ length: TRAINING_PATHS }, (_, i) => {
    const noise = build(drawsOf(seed, -1 - i, draws), emptyPath(length));
    return addNoise(noise, outlook.expected, noise, 1);
  });
  return payoff.learn(outlook, paths);
}

interface Sampler {
  add(noise: Path): void;
  estimate(): Estimate;
}

/**
 * Averages a path with its mirror image, which cancels the part of the payoff that is linear in the noise. A straddle
 * on the future, whose mean is known, is the control variate for the part that is left.
 */
function samplerFor(payoff: Payoff, outlook: Outlook): Sampler {
  const { expected, last } = outlook;
  const path = emptyPath(last + 1);
  const valueOf = payoff.onPath(outlook);
  const law = atExpiry(outlook);
  const straddle = Math.sqrt((2 * law.variance(law.future)) / Math.PI);
  // Sums are taken about a typical value, so that a payoff the size of a price loses no digits.
  const typical = valueOf(expected);
  const sums = { count: 0, value: 0, control: 0, valueSquares: 0, controlSquares: 0, products: 0 };
  const valueWith = (noise: Path, sign: number): number => valueOf(addNoise(path, expected, noise, sign));
  return {
    add(noise) {
      const value = (valueWith(noise, 1) + valueWith(noise, -1)) / 2 - typical;
      const control = Math.abs(noise.future[last]!) - straddle;
      sums.count++;
      sums.value += value;
      sums.control += control;
      sums.valueSquares += value * value;
      sums.controlSquares += control * control;
      sums.products += value * control;
    },
    estimate() {
      const { count, value, control } = sums;
      const covariation = sums.products - (value * control) / count;
      const weight = straddle > 0 ? covariation / (sums.controlSquares - (control * control) / count) : 0;
      const unexplained = Math.max(sums.valueSquares - (value * value) / count - weight * covariation, 0);
      return {
        value: typical + (value - weight * control) / count,
        standardError: Math.sqrt(unexplained / (count - 2) / count),
      };
    },
  };
}

/** Values a payoff under several outlooks on the same draws and rule of exercise, so that the differences between them are precise. */
export function simulate(
  payoff: Payoff,
  outlooks: readonly Outlook[],
  { paths, seed }: Simulation,
  progress: Progress,
): Estimate[] {
  const ruled = withRule(payoff, outlooks[0]!, seed);
  const runs = outlooks.map((outlook) => ({
    sampler: samplerFor(ruled, outlook),
    build: noiseBuilder(outlook),
    noise: emptyPath(outlook.days.length),
  }));
  const draws = new Float64Array(3 * Math.max(...outlooks.map(({ days }) => days.length)));
  for (let pair = 0; pair < paths / 2; pair++) {
    if (pair % 64 === 0) progress((2 * pair) / paths);
    drawsOf(seed, pair, draws);
    for (const { sampler, build, noise } of runs) sampler.add(build(draws, noise));
  }
  return runs.map(({ sampler }) => sampler.estimate());
}

/** As `simulate`, for many outlooks that differ from `base` in their curve alone, and so can share its noise. */
export function resimulator(payoff: Payoff, base: Outlook, { paths, seed }: Simulation): (outlook: Outlook) => number {
  const build = noiseBuilder(base);
  const { length } = base.days;
  const draws = new Float64Array(3 * length);
  const noises = Array.from({ length: paths / 2 }, (_, pair) => build(drawsOf(seed, pair, draws), emptyPath(length)));
  const ruled = withRule(payoff, base, seed);
  return (outlook) => {
    const sampler = samplerFor(ruled, outlook);
    for (const noise of noises) sampler.add(noise);
    return sampler.estimate().value;
  };
}
