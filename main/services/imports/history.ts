import type { HistoryRow } from '../../../shared/contract/imports.ts';
import { toDay, toIso, type IsoDate } from '../../../shared/domain/dates.ts';
import { required } from '../../../shared/domain/errors.ts';
import { isStrip, isTenor, maturityLabel, tenorDelivery } from '../../../shared/domain/maturities.ts';
import { contractCode, toMonth } from '../../../shared/domain/months.ts';
import { toPeriod } from '../../../shared/domain/periods.ts';
import { calendarOf } from '../../quant/market/calendar.ts';
import { forEachValue, lastDayOf } from '../../quant/market/daily-series.ts';
import { consistently, type Db } from '../../store/database.ts';
import { readMarket } from '../../store/markets.ts';
import { priceSourceOf, readTradingDays } from '../../store/quotes.ts';
import { readLiveSeries } from '../../store/series.ts';

/** A market's prices as calculations see them, by date and then expiry, in a form that imports again. */
export function historyRows(db: Db, name: string, from?: IsoDate, to?: IsoDate): HistoryRow[] {
  const market = readMarket(db, name);
  const [id, calendar] = [priceSourceOf(db, market.id), calendarOf(market)];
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
      const contract =
        isTenor(maturity) || isStrip(maturity)
          ? `${id} ${maturityLabel(maturity)}`
          : contractCode(id, toMonth(maturity));
      const lastDay = isStrip(maturity)
        ? Math.max(calendar.cascadeOf(toPeriod(maturity).first), lastDayOf(prices))
        : expiry;
      const fixedExpiry = lastDay === null ? undefined : toIso(lastDay);
      forEachValue(prices, (settle, day) => {
        const { date, rows } = required(byDay.get(day));
        rows.push({ date, contract, expiry: fixedExpiry ?? toIso(tenorDelivery(maturity, day)), settle });
      });
    }
    return [...byDay.values()].flatMap(({ rows }) => rows);
  });
}
