import { mean } from '../../numerics/statistics.ts';
import { fitGarch } from '../garch/fit.ts';

/**
 * Volatility is a blend of three estimates: a GARCH fit, and a slow and a fast moving average of absolute P&L. The fit
 * learns how long this portfolio's storms last; the averages hold where one outlier misleads it. docs/scoreboard.md gives
 * the evidence for these numbers, which are the same for every market.
 */
const WEIGHTS = { garch: 0.5, slow: 0.4, fast: 0.1 };
const DECAYS = { slow: 0.9, fast: 0.5 };
/** The standard deviation of daily P&L over its mean absolute size: 1.25 if normal, and more with fat tails. */
const DEVIATION_PER_SIZE = 1.3;
/** As a share of the mean absolute P&L. Without it, the move that ends a run of stale prices would be blown up. */
const LEAST_VOLATILITY = 0.1;

/** No one day counts for more standard deviations than this in the estimate of carry-over, or in its use. */
const OUTLIER = 3;
const MOST_CARRY_OVER = 0.3;

/** The state of the filter, which one day's P&L after another moves on. */
interface State {
  variance: number;
  slow: number;
  fast: number;
}

/** What a portfolio's replayed P&L says of its next days. */
export interface VolatilityFilter {
  /** The multiple of the latest move that is expected to recur tomorrow. Negative when moves tend to reverse. */
  readonly recurrence: number;
  readonly converged: boolean;
  /** For paths of `steps` past days each: what to multiply each day's move by, as volatility responds along the path. */
  scalesAlong(picks: Int32Array, steps: number): Float64Array;
}

const clamp = (value: number, limit: number): number => Math.min(Math.max(value, -limit), limit);

/** A first-order autoregression of the standardised P&L, as the standard deviations expected tomorrow. */
function expectedResidual(residuals: Float64Array): number {
  let products = 0;
  let squares = 0;
  let previous = 0;
  for (let day = 0; day < residuals.length; day++) {
    const residual = clamp(residuals[day]!, OUTLIER);
    products += residual * previous;
    squares += residual * residual;
    previous = residual;
  }
  return clamp(products / squares, MOST_CARRY_OVER) * previous;
}

/** Undefined for P&L that is zero throughout, which has no volatility to filter. */
export function volatilityFilter(pnl: Float64Array): VolatilityFilter | undefined {
  const size = mean(pnl.map(Math.abs));
  if (size === 0) return undefined;
  const { constant, reaction, memory, converged } = fitGarch(pnl);

  function volatilityOf({ variance, slow, fast }: State): number {
    const averages = DEVIATION_PER_SIZE * (WEIGHTS.slow * slow + WEIGHTS.fast * fast);
    return Math.max(WEIGHTS.garch * Math.sqrt(variance) + averages, LEAST_VOLATILITY * size);
  }
  function update(state: State, outcome: number): void {
    state.variance = constant + reaction * outcome * outcome + memory * state.variance;
    state.slow = DECAYS.slow * state.slow + (1 - DECAYS.slow) * Math.abs(outcome);
    state.fast = DECAYS.fast * state.fast + (1 - DECAYS.fast) * Math.abs(outcome);
  }

  const today: State = { variance: mean(pnl.map((outcome) => outcome * outcome)), slow: size, fast: size };
  const volatilities = new Float64Array(pnl.length);
  for (let day = 0; day < pnl.length; day++) {
    volatilities[day] = volatilityOf(today);
    update(today, pnl[day]!);
  }
  const expected = volatilityOf(today) * expectedResidual(pnl.map((outcome, day) => outcome / volatilities[day]!));

  return {
    recurrence: expected === 0 ? 0 : expected / pnl[pnl.length - 1]!,
    converged,
    scalesAlong(picks, steps) {
      const scales = new Float64Array(picks.length);
      let state = today;
      for (let i = 0; i < picks.length; i++) {
        if (i % steps === 0) state = { ...today };
        scales[i] = volatilityOf(state) / volatilities[picks[i]!]!;
        update(state, scales[i]! * pnl[picks[i]!]!);
      }
      return scales;
    },
  };
}
