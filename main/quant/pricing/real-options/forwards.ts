import type { Simulation } from '../../../../shared/domain/pricer/trade.ts';
import { bilinear, inner, type Dynamics, type Vector } from '../../models/engine/dynamics.ts';
import { loadingsAt } from '../../models/engine/futures.ts';
import { stepper } from '../../models/engine/simulation.ts';
import { transition } from '../../models/engine/transition.ts';
import { seededRandom } from '../../numerics/random.ts';
import { mean } from '../../numerics/statistics.ts';

/** What a project reads of the market. Times are in years from today. */
export interface ProjectMarket {
  /** Of a Gaussian model of the log price. Only its volatilities and risk-neutral speeds are read. */
  readonly dynamics: Dynamics;
  /** Today's forward price, in quoted units. */
  readonly forward: (years: number) => number;
  /** What multiplies the model's volatility of that delivery. */
  readonly volatilityScale: (years: number) => number;
  readonly discount: (years: number) => number;
  /** The money in one quoted unit. */
  readonly quoteValue: number;
}

/** Training paths start from spot prices up to this many times today's, and as far below, to find where decisions turn. */
const WIDEST_START = 4;

/** The forward curve on each decision date. The first `training` paths teach the rules, and the rest value them. */
export interface Forwards {
  readonly paths: number;
  readonly training: number;
  /** The spot price that each training path starts from, ascending. */
  readonly starts: Float64Array;
  /** How far each factor has strayed on each path by a step. */
  readonly factorsAt: (step: number) => readonly Float64Array[];
  /** Fills `into` with the price at a step, on each path, for the output of that period or a later one. */
  readonly pricesAt: (step: number, period: number, into: Float64Array) => void;
}

/** Each forward price is today's times a lognormal of mean one, so the paths agree with the market's curve exactly. */
export function simulateForwards(
  market: ProjectMarket,
  periods: number,
  perYear: number,
  { paths, seed }: Simulation,
): Forwards {
  const { dynamics } = market;
  const { spot, covariance } = dynamics;
  const drift = { ...dynamics.riskNeutral, constant: spot.map(() => 0) };
  const training = Math.floor(paths / 2);
  const shocks = Float64Array.from(
    { length: training },
    (_, path) => Math.log(WIDEST_START) * ((2 * path + 1) / training - 1),
  );
  // The move in the factors that usually comes with a move of one in the log spot price.
  const usualMove = covariance.map((row) => inner(row, spot) / bilinear(spot, covariance, spot));

  const step = stepper(drift, covariance, 1 / perYear);
  const factors = Array.from({ length: periods }, () => spot.map(() => new Float64Array(paths)));
  for (let path = 0; path < paths; path++) {
    const random = seededRandom(seed, path);
    let state: Vector = usualMove.map((move) => (move * (shocks[path] ?? 0)) / market.volatilityScale(0));
    for (const columns of factors) {
      state.forEach((value, i) => (columns[i]![path] = value));
      state = step(state, random);
    }
  }

  const spreads = factors.map((_, at) => transition(drift, covariance, at / perYear).covariance);
  const loadings = factors.map((_, ahead) => loadingsAt(dynamics, (ahead + 0.5) / perYear));
  // A period's output is sold month by month, so that seasons average out.
  const months = Math.ceil(12 / perYear);
  const today = factors.map((_, period) =>
    mean(Array.from({ length: months }, (__, month) => market.forward((period + (month + 0.5) / months) / perYear))),
  );
  return {
    paths,
    training,
    starts: shocks.map((shock) => market.forward(0) * Math.exp(shock)),
    factorsAt: (at) => factors[at]!,
    pricesAt(at, period, into) {
      const scale = market.volatilityScale((period + 0.5) / perYear);
      const weights = loadings[period - at]!.map((loading) => scale * loading);
      into.fill(-bilinear(weights, spreads[at]!, weights) / 2);
      factors[at]!.forEach((column, i) => {
        const weight = weights[i]!;
        for (let path = 0; path < paths; path++) into[path]! += weight * column[path]!;
      });
      const price = today[period]!;
      for (let path = 0; path < paths; path++) into[path] = price * Math.exp(into[path]!);
    },
  };
}
