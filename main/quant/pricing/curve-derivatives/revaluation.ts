import type { Simulation } from '../../../../shared/domain/pricer/trade.ts';
import { atExpiry } from './at-expiry.ts';
import { resimulator } from './monte-carlo.ts';
import { outlookOf, type Deal } from './outlook.ts';
import { PAYOFFS } from './payoffs/index.ts';
import { valueDeals } from './valuation.ts';

/** The value of a deal after changes in the prices that its curve is made of. */
type Revaluer = (changes: Float64Array) => number;

/** Enough for the differences between values, which share their draws. */
export const SCENARIO_PATHS = 1000;
/** The smallest move that is simulated, as a share of the future's standard deviation at expiry. */
const SMALLEST_MOVE = 0.02;

/**
 * A simulated value moves in tiny jumps, which the bumps behind a delta or gamma would magnify. So the value after a
 * move below `smallest` is read off the parabola through moves of that size, with it and against it.
 */
function smoothed(revalue: Revaluer, smallest: number): Revaluer {
  let unmoved: number | undefined;
  return (changes) => {
    const size = changes.reduce((most, change) => Math.max(most, Math.abs(change)), 0);
    if (size >= smallest) return revalue(changes);
    unmoved ??= revalue(changes.map(() => 0));
    if (size === 0) return unmoved;
    const share = size / smallest;
    const up = revalue(changes.map((change) => change / share)) - unmoved;
    const down = revalue(changes.map((change) => -change / share)) - unmoved;
    return unmoved + (share * (up - down + share * (up + down))) / 2;
  };
}

/**
 * Prepares to revalue a deal, aged or with other volatilities, under many curves. Without a closed form, the change
 * from its full price is simulated on fewer paths.
 */
export function revaluerOf(
  deal: Deal,
  simulation: Simulation,
): (variant: Deal, moved: (changes: Float64Array) => Deal) => Revaluer {
  const payoff = PAYOFFS[deal.terms.payoff];
  const { closedForm } = payoff;
  if (closedForm) return (_, moved) => (changes) => closedForm(outlookOf(moved(changes)));

  const fewer = { ...simulation, paths: SCENARIO_PATHS };
  const correction = valueDeals([deal], simulation)[0]!.value - valueDeals([deal], fewer)[0]!.value;
  const { variance, future } = atExpiry(outlookOf(deal));
  return (variant, moved) => {
    const valueOf = resimulator(payoff, outlookOf(variant), fewer);
    return smoothed(
      (changes) => correction + valueOf(outlookOf(moved(changes))),
      SMALLEST_MOVE * Math.sqrt(variance(future)),
    );
  };
}
