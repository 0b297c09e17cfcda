import { attemptOr } from '../../../../shared/domain/attempt.ts';
import { toIso } from '../../../../shared/domain/dates.ts';
import type { Progress } from '../../../../shared/domain/progress.ts';
import type { Episode } from '../../../../shared/domain/risk/analyses.ts';
import { stressTest } from '../../../../shared/domain/risk/stress.ts';
import { shockedValues } from '../../factors/index.ts';
import { isOpen, type PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { filledWindowOf } from '../schemes/filled-window.ts';
import { proxiesIn } from './results.ts';

/** The largest losses of today's portfolio from replaying any `length` trading days in a row. No two overlap. */
export function worstEpisodes(
  portfolio: PricedPortfolio,
  length: number,
  count: number,
  progress: Progress,
): Episode[] {
  if (!isOpen(portfolio)) return [];
  const { asOf, data, today } = portfolio;
  const { moves } = filledWindowOf(data, portfolio, { size: Infinity, atLeast: 1 });
  const datesTo = (last: number): Pick<Episode, 'from' | 'to'> => ({
    from: toIso(moves[last - length + 1]!.from),
    to: toIso(moves[last]!.to),
  });
  const replay = stressTest.parse({
    name: 'Episode',
    kind: 'replay',
    from: toIso(moves[0]!.from),
    to: toIso(moves[0]!.to),
  });

  const lasts: number[] = [];
  for (let last = 0, unbroken = 0; last < moves.length; last++) {
    unbroken = moves[last - 1]?.to === moves[last]!.from ? unbroken + 1 : 1;
    if (unbroken >= length) lasts.push(last);
  }
  if (lasts.length === 0) return [];
  // One that cannot be replayed moves nothing, and so is no loss.
  function at(episode: number): Float64Array {
    progress(episode / lasts.length);
    return attemptOr(
      () => shockedValues(portfolio, data, { ...replay, ...datesTo(lasts[episode]!) }),
      () => today,
    );
  }
  const pnl = portfolio.pnl({ count: lasts.length, days: [asOf, asOf], at });
  const losses = lasts.map((last, episode) => ({ last, pnl: pnl[episode]! })).filter((loss) => loss.pnl < 0);

  const worst: typeof losses = [];
  for (const loss of losses.sort((a, b) => a.pnl - b.pnl)) {
    if (worst.length < count && worst.every(({ last }) => Math.abs(last - loss.last) >= length)) worst.push(loss);
  }
  return worst.map(({ last, pnl }) => {
    const proxies = proxiesIn(portfolio, { ...replay, ...datesTo(last) });
    return { ...datesTo(last), pnl, ...(proxies && { proxies }) };
  });
}
