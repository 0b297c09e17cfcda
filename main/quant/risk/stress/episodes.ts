import { attemptOr } from '../../../../shared/domain/attempt.ts';
import { toIso } from '../../../../shared/domain/dates.ts';
import type { Progress } from '../../../../shared/domain/progress.ts';
import type { Episode } from '../../../../shared/domain/risk/analyses.ts';
import { lowerBound } from '../../numerics/search.ts';
import type { Exposure } from '../exposure.ts';
import { moveBetween } from '../schemes/past.ts';
import { replayedPrices } from '../schemes/replay.ts';
import { isOpen, marketsIn } from '../schemes/scheme.ts';
import { isDailyMove } from '../schemes/window.ts';

/** The largest losses of today's book from replaying any `length` trading days in a row. No two overlap. */
export function worstEpisodes({ past, book }: Exposure, length: number, count: number, progress: Progress): Episode[] {
  if (!isOpen(book)) return [];
  const markets = marketsIn(book);
  const { days } = past.calendar(markets);
  const end = lowerBound(days, book.asOf + 1);

  const losses: { last: number; pnl: number }[] = [];
  for (let last = 1, unbroken = 0; last < end; last++) {
    progress(last / end);
    unbroken = isDailyMove(days, last - 1, last) ? unbroken + 1 : 0;
    if (unbroken < length) continue;
    const move = attemptOr(
      () => moveBetween(past.data, markets, days[last - length]!, days[last]!),
      () => undefined,
    );
    const pnl = move ? book.pnl({ day: book.asOf, prices: replayedPrices(book, markets, move) }) : 0;
    if (pnl < 0) losses.push({ last, pnl });
  }

  const worst: typeof losses = [];
  for (const loss of losses.sort((a, b) => a.pnl - b.pnl)) {
    if (worst.length < count && worst.every(({ last }) => Math.abs(last - loss.last) >= length)) worst.push(loss);
  }
  return worst.map(({ last, pnl }) => ({ from: toIso(days[last - length]!), to: toIso(days[last]!), pnl }));
}
