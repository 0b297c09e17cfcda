import type { HistoryRow } from '../../../shared/contract/imports.ts';
import { toDay, toIso, type IsoDate } from '../../../shared/domain/dates.ts';
import { required } from '../../../shared/domain/errors.ts';
import { isTenor, tenorDelivery } from '../../../shared/domain/maturities.ts';
import { contractCode, toMonth } from '../../../shared/domain/months.ts';
import { forEachValue } from '../../quant/market/daily-series.ts';
import { consistently, type Db } from '../../store/database.ts';
import { readMarket } from '../../store/markets.ts';
import { readTradingDays } from '../../store/quotes.ts';
import { readLiveSeries } from '../../store/series.ts';

/** A market's prices as calculations see them, by date and then expiry, in a form that imports again. */
export function historyRows(db: Db, name: string, from?: IsoDate, to?: IsoDate): HistoryRow[] {
  const { id } = readMarket(db, name);
  return consistently(db, () => {
    const byDay = new Map(
      Array.from(readTradingDays(db, id), (day) => [day, { date: toIso(day), rows: [] as HistoryRow[] }]),
    );
    for (const { maturity, expiry, prices } of readLiveSeries(
      db,
      id,
      from ? toDay(from) : undefined,
      to ? toDay(to) : undefined,
    )) {
      const contract = isTenor(maturity) ? `${id} ${maturity}` : contractCode(id, toMonth(maturity));
      const fixedExpiry = expiry === null ? undefined : toIso(expiry);
      forEachValue(prices, (settle, day) => {
        const { date, rows } = required(byDay.get(day));
        rows.push({ date, contract, expiry: fixedExpiry ?? toIso(tenorDelivery(maturity, day)), settle });
      });
    }
    return [...byDay.values()].flatMap(({ rows }) => rows);
  });
}
