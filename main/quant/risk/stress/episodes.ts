import { isOpen, type PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import type { Progress } from '../../../../shared/domain/progress.ts';
import type { Episode } from '../../../../shared/domain/risk/analyses.ts';
import { marketsIn } from '../../factors/factor.ts';
import { jointCalendar, moveBetween } from '../../market/joint-moves.ts';
import { replayer } from '../../factors/index.ts';
import { lowerBound } from '../../numerics/search.ts';
import { isDailyMove } from '../schemes/window.ts';
import { attemptOr } from '../../../../shared/domain/attempt.ts';
import { jumpTo } from '../../factors/paths.ts';
import { toIso } from '../../../../shared/domain/dates.ts';

/** The largest losses of today's portfolio from replaying any `length` trading days in a row. No two overlap. */
export function worstEpisodes(
  portfolio: PricedPortfolio,
  length: number,
  count: number,
  progress: Progress,
): Episode[] {
  if (!isOpen(portfolio)) return [];
  const markets = marketsIn(portfolio);
  const { days } = jointCalendar(portfolio.data, markets);
  const replayed = replayer(portfolio, portfolio.data, markets);
  const end = lowerBound(days, portfolio.asOf + 1);

  const losses: { last: number; pnl: number }[] = [];
  for (let last = 1, unbroken = 0; last < end; last++) {
    progress(last / end);
    unbroken = isDailyMove(days, last - 1, last) ? unbroken + 1 : 0;
    if (unbroken < length) continue;
    const move = attemptOr(
      () => moveBetween(portfolio.data, markets, days[last - length]!, days[last]!),
      () => undefined,
    );
    const pnl = move ? portfolio.pnl(jumpTo(portfolio, replayed(move)))[0]! : 0;
    if (pnl < 0) losses.push({ last, pnl });
  }

  const worst: typeof losses = [];
  for (const loss of losses.sort((a, b) => a.pnl - b.pnl)) {
    if (worst.length < count && worst.every(({ last }) => Math.abs(last - loss.last) >= length)) worst.push(loss);
  }
  return worst.map(({ last, pnl }) => ({ from: toIso(days[last - length]!), to: toIso(days[last]!), pnl }));
}
