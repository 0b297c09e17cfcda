import { toIso } from '../../../../../shared/domain/dates.ts';
import type { VanillaQuote } from '../../../../../shared/domain/pricer/quote.ts';
import type { CurveModel } from '../../../market/curve-model.ts';
import type { History } from '../../../market/history.ts';
import { positiveRoot } from '../../../numerics/roots.ts';
import { black76, EUROPEAN, type Distribution, type Sign } from '../../formulas/european.ts';
import { atExpiry } from '../at-expiry.ts';
import type { Outlook } from '../outlook.ts';

/** A market's saved calibrations, and the prices that they read today's factors from. */
export interface ListedModels {
  readonly calibrations: readonly CurveModel[];
  readonly history: History;
}

/** Every model starts from the market's price of the future, so only their variances and distributions differ. */
export function vanillasOf(outlook: Outlook, listed: ListedModels | undefined): VanillaQuote[] {
  const { discount, mean, remaining, variance, future } = atExpiry(outlook);
  const { strike } = outlook.terms;
  const years = outlook.yearsAhead[outlook.last]!;
  const isPositive = mean.future > 0 && strike > 0;

  function under(distribution: Distribution, total: number, adjustment = 1): Omit<VanillaQuote, 'model' | 'fittedTo'> {
    if (distribution === 'lognormal' && !isPositive) {
      return { distribution, call: null, put: null, impliedVolatility: null };
    }
    const payoff = (sign: Sign): number =>
      EUROPEAN[distribution](sign, adjustment * mean.future, strike, Math.sqrt(total));
    const outOfTheMoney = strike >= mean.future ? 1 : -1;
    const premium = payoff(outOfTheMoney);
    const excess = (guess: number): number => black76(outOfTheMoney, mean.future, strike, guess) - premium;
    const deviation = isPositive ? positiveRoot(excess, 0.3) : undefined;
    return {
      distribution,
      call: discount * payoff(1),
      put: discount * payoff(-1),
      impliedVolatility: deviation === undefined ? null : deviation / Math.sqrt(years),
    };
  }

  const calibrated = listed?.calibrations.map(({ name, fittedTo, link, futuresVariance, rateAdjustment }) => {
    const times = [years, years + remaining] as const;
    const total = futuresVariance(...times, listed.history, outlook.today);
    const prices = under(link === 'log' ? 'lognormal' : 'normal', total, rateAdjustment(...times));
    return { model: name, fittedTo: toIso(fittedTo), ...prices };
  });
  return [
    { model: 'Quadratic, as priced here', fittedTo: null, ...under('normal', variance(future)) },
    ...(calibrated ?? []),
  ];
}
