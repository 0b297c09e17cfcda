import type { IsoDate } from '../dates.ts';
import type { MarketSummary } from '../markets/summaries.ts';
import { notice, type Notice } from '../notices/index.ts';

/** Figures on some markets, and the trading day that they are as of. */
export interface Dated {
  readonly asOf: IsoDate;
  readonly markets: readonly string[];
}

/** Why figures are older than the date that was asked for or, if none was, than some of their prices. */
export function asOfNotices(
  asked: IsoDate | undefined,
  { asOf, markets }: Dated,
  summaries: readonly MarketSummary[],
): Notice[] {
  if (asked !== undefined) {
    return asked === asOf ? [] : [notice('earlier-as-of', { asked, asOf })];
  }
  const ends = summaries.flatMap(({ market, prices }) =>
    prices && markets.includes(market.id) ? { market: market.id, lastDate: prices.lastDate } : [],
  );
  const behind = ends.filter(({ lastDate }) => lastDate <= asOf).map(({ market }) => market);
  return ends.filter(({ lastDate }) => lastDate > asOf).map((end) => notice('market-ahead', { ...end, behind, asOf }));
}
