import type { Simulation } from '../../../../shared/pricer/trade.ts';
import type { Progress } from '../../../../shared/progress.ts';
import { seededRandom } from '../../numerics/random.ts';
import { atExpiry } from './at-expiry.ts';
import { stepLoadings } from './factor-noise.ts';
import { emptyPath, type Outlook, type Path, type Payoff } from './outlook.ts';

export interface Estimate {
  readonly value: number;
  /** Null for a closed form. */
  readonly standardError: number | null;
}

/** Turns three normal draws per observation into a path and its mirror image, by the model's exact transition. */
export function pathBuilder(outlook: Outlook): (draws: Float64Array) => readonly [Path, Path] {
  const { expected, yearsAhead, yearsToDelivery, volatilities } = outlook;
  const steps = yearsAhead.map((years, i) => years - (yearsAhead[i - 1] ?? 0));
  const loadings = steps.map((years) => stepLoadings(volatilities, years));
  const pair = [emptyPath(steps.length), emptyPath(steps.length)] as const;
  const [up, down] = pair;
  return (draws) => {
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
      const future = level + (slope + curvature * yearsToDelivery[i]!) * yearsToDelivery[i]!;
      up.spot[i] = expected.spot[i]! + level;
      up.future[i] = expected.future[i]! + future;
      up.slope[i] = expected.slope[i]! + slope;
      up.curvature[i] = expected.curvature[i]! + curvature;
      down.spot[i] = expected.spot[i]! - level;
      down.future[i] = expected.future[i]! - future;
      down.slope[i] = expected.slope[i]! - slope;
      down.curvature[i] = expected.curvature[i]! - curvature;
    }
    return pair;
  };
}

interface Sampler {
  add(draws: Float64Array): void;
  estimate(): Estimate;
}

/**
 * Averages a path with its mirror image, which cancels the part of the payoff that is linear in the noise. A straddle
 * on the future, whose mean is known, is the control variate for the part that is left.
 */
function samplerFor(payoff: Payoff, outlook: Outlook): Sampler {
  const build = pathBuilder(outlook);
  const valueOf = payoff.onPath(outlook);
  const law = atExpiry(outlook);
  const straddle = Math.sqrt((2 * law.variance(law.future)) / Math.PI);
  // Sums are taken about a typical value, so that a payoff the size of a price loses no digits.
  const typical = valueOf(outlook.expected);
  const sums = { count: 0, value: 0, control: 0, valueSquares: 0, controlSquares: 0, products: 0 };
  return {
    add(draws) {
      const [up, down] = build(draws);
      const value = (valueOf(up) + valueOf(down)) / 2 - typical;
      const control = Math.abs(up.future[outlook.last]! - law.mean.future) - straddle;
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

/** Values a payoff under several outlooks on the same draws, so that the differences between them are precise. */
export function simulate(
  payoff: Payoff,
  outlooks: readonly Outlook[],
  { paths, seed }: Simulation,
  progress: Progress,
): Estimate[] {
  const samplers = outlooks.map((outlook) => samplerFor(payoff, outlook));
  const draws = new Float64Array(3 * Math.max(...outlooks.map(({ days }) => days.length)));
  for (let pair = 0; pair < paths / 2; pair++) {
    if (pair % 64 === 0) progress((2 * pair) / paths);
    // A stream per pair: a path then starts the same however long the longest outlook is.
    const random = seededRandom(seed, pair);
    for (let i = 0; i < draws.length; i++) draws[i] = random.normal();
    for (const sampler of samplers) sampler.add(draws);
  }
  return samplers.map((sampler) => sampler.estimate());
}
