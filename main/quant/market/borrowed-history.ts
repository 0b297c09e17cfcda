import { quoteValue } from '../../../shared/domain/market.ts';
import { isStrip } from '../../../shared/domain/maturities.ts';
import { toMonth } from '../../../shared/domain/months.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { calendarOf } from './calendar.ts';
import { liveSeries, type ContractSeries } from './contract-series.ts';
import { mapValues } from './daily-series.ts';
import type { History } from './history.ts';
import { historyFrom } from './period-history.ts';

/** A mini contract's history from the full size's settlements, each up to the mini's own last trading day. */
export function borrowedHistory(
  market: Specification,
  source: Specification,
  series: readonly ContractSeries[],
): History {
  const [own, theirs] = [calendarOf(market), calendarOf({ ...source, expiryExceptions: {} })];
  const scale = quoteValue(source) / quoteValue(market);
  const borrowed = series.map(({ maturity, expiry, prices }): ContractSeries => {
    const scaled = mapValues(prices, (price) => price * scale);
    if (expiry === null || isStrip(maturity) || !own.hasExpiryRule) return { maturity, expiry, prices: scaled };
    // Where the exchange moved the full size's last day, the mini's keeps its distance from it.
    const month = toMonth(maturity);
    const lead = theirs.hasExpiryRule ? own.businessDays(own.expiryOf(month) + 1, theirs.expiryOf(month)).length : 0;
    let last = expiry;
    for (let left = lead; left > 0;) if (own.isBusinessDay(--last)) left--;
    return { maturity, expiry: last, prices: scaled };
  });
  return historyFrom(market, liveSeries(borrowed));
}
