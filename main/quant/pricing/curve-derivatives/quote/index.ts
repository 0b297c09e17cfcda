import { Failure } from '../../../../../shared/domain/errors.ts';
import { countOf } from '../../../../../shared/domain/format.ts';
import { PAYOFF_SHEETS } from '../../../../../shared/domain/pricer/payoffs.ts';
import type { Quote } from '../../../../../shared/domain/pricer/quote.ts';
import type { Simulation } from '../../../../../shared/domain/pricer/trade.ts';
import { partOf, type Progress } from '../../../../../shared/domain/progress.ts';
import { atExpiry } from '../at-expiry.ts';
import { outlookOf, type Outlook } from '../outlook.ts';
import { PAYOFFS } from '../payoffs/index.ts';
import { valueWithSensitivities } from '../valuation.ts';
import { profilesOf } from './profiles.ts';
import type { RequestedDeal } from './requested-deal.ts';
import { vanillasOf, type ListedModels } from './vanillas.ts';

/** Paths times observations. A quote cannot be cancelled, so it must not be able to run for minutes. */
const MOST_STEPS = 20_000_000;

function checkSize({ terms, days }: Outlook, { paths }: Simulation): void {
  if (PAYOFFS[terms.payoff].closedForm || paths * days.length <= MOST_STEPS) return;
  throw new Failure(
    'too-large',
    `${countOf(paths, 'path')} of ${countOf(days.length, 'observation')} are too many to simulate.`,
    `Use at most ${countOf(Math.floor(MOST_STEPS / days.length), 'path')}.`,
  );
}

/** All that the pricer shows of one trade. */
export function quoteOf(
  { deal, phrases, listing, volatilitySource, notices }: RequestedDeal,
  simulation: Simulation,
  listed: ListedModels | undefined,
  progress: Progress,
): Quote {
  const { terms, curve } = deal;
  const outlook = outlookOf(deal);
  checkSize(outlook, simulation);
  const { mean, variance, future, remaining } = atExpiry(outlook);
  const yearsToExpiry = outlook.yearsAhead[outlook.last]!;
  const { value, standardError, sensitivities } = valueWithSensitivities(deal, simulation, partOf(progress, 0, 0.5));
  return {
    price: value,
    standardError,
    simulation: standardError === null ? null : simulation,
    ...sensitivities,
    terms,
    inWords: PAYOFF_SHEETS[terms.payoff].inWords(terms, phrases),
    forward: mean.future,
    variance: variance(future),
    yearsToExpiry,
    yearsToDelivery: yearsToExpiry + remaining,
    rate: deal.rates(yearsToExpiry),
    factors: { slope: curve.slope, curvature: curve.curvature },
    volatilities: deal.volatilities,
    volatilitySource,
    listing,
    profiles: profilesOf(deal, simulation, partOf(progress, 0.5, 1)),
    vanillas: vanillasOf(outlook, listed),
    notices: [...notices, ...(PAYOFFS[terms.payoff].notices?.(outlook) ?? [])],
  };
}
