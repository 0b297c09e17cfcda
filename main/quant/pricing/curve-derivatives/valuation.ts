import { addWeekdays } from '../../../../shared/domain/dates.ts';
import type { Sensitivities } from '../../../../shared/domain/pricer/quote.ts';
import type { Simulation } from '../../../../shared/domain/pricer/trade.ts';
import { noProgress, type Progress } from '../../../../shared/domain/progress.ts';
import { scaleVolatilities, type Loading } from './factor-noise.ts';
import { shiftCurve } from './forward-curve.ts';
import { simulate, type Estimate } from './monte-carlo.ts';
import { outlookOf, type Deal } from './outlook.ts';
import { PAYOFFS } from './payoffs/index.ts';

/** Values variants of one payoff: in closed form if it has one, and otherwise all on the same paths. */
export function valueDeals(deals: readonly Deal[], simulation: Simulation, progress = noProgress): Estimate[] {
  const payoff = PAYOFFS[deals[0]!.terms.payoff];
  const outlooks = deals.map(outlookOf);
  const { closedForm } = payoff;
  if (!closedForm) return simulate(payoff, outlooks, simulation, progress);
  return outlooks.map((outlook) => ({ value: closedForm(outlook), standardError: null }));
}

/** Bumps, as shares of a factor's yearly volatility. A simulated payoff can jump, which a small bump would magnify. */
const CLOSED_FORM_BUMP = 1e-4;
const SIMULATED_BUMP = 0.04;
const VOLATILITY_BUMP = 0.01;

/** The value of a deal, and its sensitivities by central differences. */
export function valueWithSensitivities(
  deal: Deal,
  simulation: Simulation,
  progress: Progress,
): Estimate & { sensitivities: Sensitivities } {
  const share = PAYOFFS[deal.terms.payoff].closedForm ? CLOSED_FORM_BUMP : SIMULATED_BUMP;
  const bumpOf = (volatility: number): number => share * (volatility > 0 ? volatility : 1);
  const level = bumpOf(deal.volatilities.level);
  const slope = bumpOf(deal.volatilities.slope);
  const curvature = bumpOf(deal.volatilities.curvature);
  const shifted = (shift: Loading): Deal => ({ ...deal, curve: shiftCurve(deal.curve, shift) });
  const bumped = (sign: number): Deal[] => [
    shifted([sign * level, 0, 0]),
    shifted([0, sign * slope, 0]),
    shifted([0, 0, sign * curvature]),
    { ...deal, volatilities: scaleVolatilities(deal.volatilities, 1 + sign * VOLATILITY_BUMP) },
  ];
  const tomorrow = { ...deal, today: Math.min(addWeekdays(deal.today, 1), deal.expiry) };
  const [base, aged, ...others] = valueDeals([deal, tomorrow, ...bumped(1), ...bumped(-1)], simulation, progress);
  const up = (i: number): number => others[i]!.value - base!.value;
  const down = (i: number): number => others[i + others.length / 2]!.value - base!.value;
  return {
    ...base!,
    sensitivities: {
      delta: (up(0) - down(0)) / (2 * level),
      gamma: (up(0) + down(0)) / level ** 2,
      slope: (up(1) - down(1)) / (2 * slope),
      curvature: (up(2) - down(2)) / (2 * curvature),
      vega: (up(3) - down(3)) / 2,
      theta: aged!.value - base!.value,
    },
  };
}
