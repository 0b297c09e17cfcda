import { yearsBetween } from '../../../../../shared/domain/dates.ts';
import { hasTerm } from '../../../../../shared/domain/pricer/payoffs.ts';
import type { Profile } from '../../../../../shared/domain/pricer/quote.ts';
import type { Simulation } from '../../../../../shared/domain/pricer/trade.ts';
import { partOf, type Progress } from '../../../../../shared/domain/progress.ts';
import { atExpiry } from '../at-expiry.ts';
import { SLOPE } from '../factor-noise.ts';
import { shiftCurve } from '../forward-curve.ts';
import { outlookOf, type Deal } from '../outlook.ts';
import { PAYOFFS } from '../payoffs/index.ts';
import { valueWithSensitivities } from '../valuation.ts';

/** A picture needs fewer paths than a price, and fewer points where each is simulated. */
const PROFILE_PATHS = 2000;
const SIMULATED_POINTS = 11;
const CLOSED_FORM_POINTS = 41;
/** How far a profile runs on each side, in standard deviations at expiry. */
const REACH = 2;

interface Sweep extends Omit<Profile, 'points'> {
  /** The deal a share of the way along, and its place on the axis. */
  readonly variant: (share: number) => { at: number; deal: Deal };
}

function around(against: Sweep['against'], own: number, variance: number, dealAt: (at: number) => Deal): Sweep {
  const reach = REACH * (Math.sqrt(variance) || 1);
  return {
    against,
    own,
    variant(share) {
      const at = own + reach * (2 * share - 1);
      return { at, deal: dealAt(at) };
    },
  };
}

function termSweep(deal: Deal): Sweep {
  const { terms, curve } = deal;
  const { variance, future } = atExpiry(outlookOf(deal));
  if (hasTerm(terms.payoff, 'strike')) {
    return around('strike', terms.strike, variance(future), (strike) => ({ ...deal, terms: { ...terms, strike } }));
  }
  if (hasTerm(terms.payoff, 'slopeFloor')) {
    const withFloor = (slopeFloor: number): Deal => ({ ...deal, terms: { ...terms, slopeFloor } });
    return around('slopeFloor', terms.slopeFloor, variance(SLOPE), withFloor);
  }
  const tilted = (slope: number): Deal => ({ ...deal, curve: shiftCurve(curve, [0, slope - curve.slope, 0]) });
  return around('slope', curve.slope, variance(SLOPE), tilted);
}

/** From a tenth of the way to delivery, since gamma has no bound as the expiry nears. */
function expirySweep(deal: Deal): Sweep {
  const { today, delivery } = deal;
  const start = Math.max(today, hasTerm(deal.terms.payoff, 'observedFrom') ? deal.observedFrom : today);
  const first = Math.min(start + (delivery - start) / 10, deal.expiry);
  return {
    against: 'expiry',
    own: yearsBetween(today, deal.expiry),
    variant(share) {
      const expiry = Math.min(Math.ceil(first + share * (delivery - first)), delivery);
      return { at: yearsBetween(today, expiry), deal: { ...deal, expiry } };
    },
  };
}

/** The price and sensitivities against the strike, or what stands for one, and against the expiry. */
export function profilesOf(deal: Deal, { seed }: Simulation, progress: Progress): Profile[] {
  const count = PAYOFFS[deal.terms.payoff].closedForm ? CLOSED_FORM_POINTS : SIMULATED_POINTS;
  const sweeps = [termSweep(deal), expirySweep(deal)];
  const total = sweeps.length * count;
  return sweeps.map(({ against, own, variant }, index) => ({
    against,
    own,
    points: Array.from({ length: count }, (_, i) => {
      const { at, deal: varied } = variant(i / (count - 1));
      const done = index * count + i;
      const part = partOf(progress, done / total, (done + 1) / total);
      const { value, sensitivities } = valueWithSensitivities(varied, { seed, paths: PROFILE_PATHS }, part);
      return { at, price: value, ...sensitivities };
    }),
  }));
}
