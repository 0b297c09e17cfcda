import type { IsoDate } from '../dates.ts';
import type { MarketSummary } from '../markets/summaries.ts';

/** Figures on some markets, and the trading day that they are as of. */
export interface Dated {
  readonly asOf: IsoDate;
  readonly markets: readonly string[];
}

/** Why figures are older than the date that was asked for or, if none was, than some of their prices. */
export function asOfWarnings(
  asked: IsoDate | undefined,
  { asOf, markets }: Dated,
  summaries: readonly MarketSummary[],
): string[] {
  if (asked !== undefined) {
    return asked === asOf ? [] : [`There are no prices on ${asked}, so the figures are as of ${asOf}.`];
  }
  return summaries.flatMap(({ market, prices }) =>
    prices && markets.includes(market.id) && prices.lastDate > asOf
      ? [`${market.id} has prices to ${prices.lastDate}, but another of the portfolio's markets stops on ${asOf}.`]
      : [],
  );
}
