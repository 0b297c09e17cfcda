import { cache } from '../../shared/domain/cache.ts';
import type { Day } from '../../shared/domain/dates.ts';
import { Failure } from '../../shared/domain/errors.ts';
import { isStrip } from '../../shared/domain/maturities.ts';
import { toMonth, type IsoMonth, type Month } from '../../shared/domain/months.ts';
import { lengthOf, toPeriod } from '../../shared/domain/periods.ts';
import type { Specification } from '../../shared/domain/specifications.ts';
import { borrowedHistory } from '../quant/market/borrowed-history.ts';
import { calendarOf } from '../quant/market/calendar.ts';
import { packHistory, unpackHistory } from '../quant/market/contract-series.ts';
import { forEachValue, within } from '../quant/market/daily-series.ts';
import { historyUpTo, lastDays, type History, type Quote } from '../quant/market/history.ts';
import { historyFrom } from '../quant/market/period-history.ts';
import { lowerBound } from '../quant/numerics/search.ts';
import { consistently, transaction, type Db } from './database.ts';
import { keepHashes } from './history-blobs.ts';
import { addLayer } from './imported-series.ts';
import { recordImport, type ImportSource } from './imports.ts';
import { findMarket, readMarket } from './markets.ts';
import { bufferOf, readLiveSeries, reindexMarket, seriesOf, type SeriesRow } from './series.ts';

export interface QuotedMarket {
  readonly id: string;
  /** Differs after any change to the market's prices or expiries. It does not count upward. */
  readonly revision: number;
  readonly firstDay: Day;
  readonly lastDay: Day;
  readonly dayCount: number;
  readonly contractCount: number;
  readonly quoteCount: number;
  /** Its prices are at fixed tenors, so a quote's expiry is its day plus the tenor, and its month that of the expiry. */
  readonly constantMaturity: boolean;
}

/** The markets that have prices. No price is read. */
export function quotedMarkets(db: Db): QuotedMarket[] {
  return db
    .prepare<[], Omit<QuotedMarket, 'constantMaturity'> & { constantMaturity: number }>(
      `SELECT market AS id, revision, first_day AS firstDay, last_day AS lastDay, length(days) / 4 AS dayCount,
         contract_count AS contractCount, quote_count AS quoteCount, constant_maturity AS constantMaturity
       FROM quoted_markets ORDER BY market`,
    )
    .all()
    .map((row) => ({ ...row, constantMaturity: row.constantMaturity === 1 }));
}

function noPrices(market: string): never {
  throw new Failure('insufficient-data', `${market} has no prices in this workspace.`, 'Import its settlements first.');
}

interface Stated {
  readonly state: string;
  readonly history: History;
}

/** About 160 MB, enough for a portfolio in 30 long markets. Every thread has a connection, and so a cache, of its own. */
export const CACHED_QUOTES = 10_000_000;
const caches = cache<Map<string, Stated>>();
const keptBy = (db: Db): Map<string, Stated> => caches(db, [], () => new Map());

/** Keeps the latest state of the histories that were used last. */
function cached(db: Db, market: string, state: string, read: () => History): History {
  const histories = keptBy(db);
  const known = histories.get(market);
  const history = known?.state === state ? known.history : read();
  if (history !== known?.history) keepHashes(db, history, state);
  histories.delete(market);
  let size = [...histories.values()].reduce(
    (total, kept) => total + kept.history.settles.length,
    history.settles.length,
  );
  for (const [oldest, kept] of histories) {
    if (size <= CACHED_QUOTES) break;
    histories.delete(oldest);
    size -= kept.history.settles.length;
  }
  histories.set(market, { state, history });
  return history;
}

const revisionOf = (db: Db, market: string): number | undefined =>
  db.prepare<[string], number>('SELECT revision FROM quoted_markets WHERE market = ?').pluck().get(market);

/** The id under which a market's prices are stored: its own, unless it has none and borrows another's. */
export function priceSourceOf(db: Db, market: string): string {
  const source = revisionOf(db, market) === undefined ? findMarket(db, market)?.pricesFrom : undefined;
  return source && revisionOf(db, source) !== undefined ? source : market;
}

/** Changes whenever `readHistory` could give another. */
export function historyState(db: Db, market: Specification): string {
  const id = priceSourceOf(db, market.id);
  return JSON.stringify([revisionOf(db, id) ?? noPrices(id), market, id === market.id ? null : readMarket(db, id)]);
}

/** All of a market's prices, with the user's edits. It is shared with other callers: never write to it. */
export function readHistory(db: Db, market: Specification): History {
  return consistently(db, () => {
    const state = historyState(db, market);
    return cached(db, market.id, state, () => {
      const id = priceSourceOf(db, market.id);
      const series = readLiveSeries(db, id);
      return id === market.id ? historyFrom(market, series) : borrowedHistory(market, readMarket(db, id), series);
    });
  });
}

export const isHistoryKept = (db: Db, market: Specification): boolean =>
  keptBy(db).get(market.id)?.state === historyState(db, market);

/** A history with the state that it was read in, for another connection to keep. */
export function readStatedHistory(db: Db, id: string): Stated {
  return consistently(db, () => {
    const market = readMarket(db, id);
    return { state: historyState(db, market), history: readHistory(db, market) };
  });
}

/** `readHistory` then gives it, but only while this connection sees that state. */
export function keepHistory(db: Db, { state, history }: Stated): void {
  cached(db, history.market.id, state, () => history);
}

/** The days on which a market has prices, ascending. No price is read. */
export function readTradingDays(db: Db, market: string): Int32Array {
  const query = db.prepare<[string], Uint8Array>('SELECT days FROM quoted_markets WHERE market = ?').pluck();
  return new Int32Array(bufferOf(query.get(market) ?? query.get(priceSourceOf(db, market)) ?? noPrices(market)));
}

/** The last `count` trading days that are not after `upTo`, or as many as there are. */
export function readRecentHistory(db: Db, market: Specification, count: number, upTo: Day = Infinity): History {
  return consistently(db, () => {
    // A monthly curve is shaped by all the days before it.
    const needsAll = market.delivery !== null || priceSourceOf(db, market.id) !== market.id;
    if (needsAll) return lastDays(historyUpTo(readHistory(db, market), upTo), count);
    const days = readTradingDays(db, market.id);
    const from = days[Math.max(lowerBound(days, upTo + 1) - count, 0)] ?? Infinity;
    return packHistory(market, readLiveSeries(db, market.id, from, upTo));
  });
}

/** Stores a ready-made history of contracts as an import. The market's specification is saved apart. */
export function storeHistory(db: Db, history: History, source: ImportSource): void {
  const { id } = history.market;
  transaction(db, () => {
    const importId = recordImport(db, source, { markets: [id], added: history.settles.length, revised: 0 });
    for (const series of unpackHistory(history)) addLayer(db, importId, id, { ...series, expiryIsStated: true });
    reindexMarket(db, id);
  });
}

/** The last trading days that came from files. They outrank the exchange's rule. */
export function statedExpiries(db: Db, market: string): Map<Month, Day> {
  const rows = db
    .prepare<[string], { maturity: IsoMonth; expiry: Day }>(
      'SELECT maturity, expiry FROM series WHERE market = ? AND expiry_is_stated ORDER BY maturity',
    )
    .all(market);
  return new Map(rows.map(({ maturity, expiry }) => [toMonth(maturity), expiry]));
}

/** Imported prices dated after their contract's last trading day. They are kept, but no history holds them. */
export function quotesAfterExpiry(db: Db, market: string): Quote[] {
  const rows = db
    .prepare<[string], SeriesRow & { expiry: Day }>(
      'SELECT * FROM series WHERE market = ? AND last_day > expiry ORDER BY maturity',
    )
    .all(market);
  const quotes: Quote[] = [];
  for (const row of rows) {
    const period = toPeriod(row.maturity);
    const contract = {
      month: period.first,
      ...(isStrip(row.maturity) && { span: lengthOf(period) }),
      expiry: row.expiry,
    };
    forEachValue(within(seriesOf(row).prices, row.expiry + 1), (settle, day) =>
      quotes.push({ day, ...contract, settle }),
    );
  }
  return quotes;
}

/** Moves the expiries that came from a market's rule to where its changed specification puts them. */
export function redateContracts(db: Db, market: Specification): void {
  const calendar = calendarOf(market);
  if (!calendar.hasExpiryRule) return;
  transaction(db, () => {
    const contracts = db
      .prepare<[string], IsoMonth>('SELECT maturity FROM series WHERE market = ? AND expiry IS NOT NULL')
      .pluck()
      .all(market.id)
      .filter((maturity) => !isStrip(maturity));
    for (const table of ['series', 'imported_series']) {
      const update = db.prepare(
        `UPDATE ${table} SET expiry = ? WHERE market = ? AND maturity = ? AND NOT expiry_is_stated`,
      );
      for (const contract of contracts) update.run(calendar.expiryOf(toMonth(contract)), market.id, contract);
    }
    reindexMarket(db, market.id);
  });
}

/** Removes a market's prices, expiries and edits for good, and the record of any import that brought nothing else. */
export function deleteQuotes(db: Db, market: string): void {
  transaction(db, () => {
    for (const table of ['imported_series', 'series', 'quote_edits', 'quoted_markets', 'derived']) {
      db.prepare(`DELETE FROM ${table} WHERE market = ?`).run(market);
    }
    db.prepare(
      `DELETE FROM imports WHERE markets = json_array(?)
         AND id NOT IN (SELECT import_id FROM imported_curves UNION SELECT import_id FROM observations)`,
    ).run(market);
  });
}
