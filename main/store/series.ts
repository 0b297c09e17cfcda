import type { Day } from '../../shared/domain/dates.ts';
import type { Maturity } from '../../shared/domain/maturities.ts';
import { liveSeries, tradingDays, type ContractSeries } from '../quant/market/contract-series.ts';
import { lastDayOf, valueOn } from '../quant/market/daily-series.ts';
import type { Db } from './database.ts';

export interface StoredSeries extends ContractSeries {
  /** The expiry came from a file, and so outranks the exchange's rule. */
  readonly expiryIsStated: boolean;
}

export interface SeriesRow {
  readonly maturity: Maturity;
  readonly expiry: Day | null;
  readonly expiry_is_stated: number;
  readonly first_day: Day;
  readonly prices: Uint8Array;
}

export function bytesOf(array: Float64Array | Int32Array): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** The bytes in a buffer of their own, which an array of wider numbers can view. */
export function bufferOf(bytes: Uint8Array): ArrayBufferLike {
  return bytes.byteLength === bytes.buffer.byteLength ? bytes.buffer : new Uint8Array(bytes).buffer;
}

export function seriesOf(row: SeriesRow): StoredSeries {
  return {
    maturity: row.maturity,
    expiry: row.expiry,
    expiryIsStated: row.expiry_is_stated === 1,
    prices: { first: row.first_day, values: new Float64Array(bufferOf(row.prices)) },
  };
}

/** One series as it was imported: without the user's edits, and with any prices after its expiry. */
export function readSeries(db: Db, market: string, maturity: Maturity): StoredSeries | undefined {
  const row = db
    .prepare<[string, Maturity], SeriesRow>('SELECT * FROM series WHERE market = ? AND maturity = ?')
    .get(market, maturity);
  return row && seriesOf(row);
}

/** Likewise, every series that reaches into the days from `from` to `to`. */
export function readAllSeries(db: Db, market: string, from = -Infinity, to = Infinity): StoredSeries[] {
  return db
    .prepare<[string, Day, Day], SeriesRow>(
      'SELECT * FROM series WHERE market = ? AND last_day >= ? AND first_day <= ? ORDER BY maturity',
    )
    .all(market, from, to)
    .map(seriesOf);
}

/** Each series that is stored, with prices or without, and its expiry. */
export function readMaturities(db: Db, market: string): [Maturity, Day | null][] {
  return db
    .prepare<[string], [Maturity, Day | null]>('SELECT maturity, expiry FROM series WHERE market = ?')
    .raw()
    .all(market);
}

/** The prices that calculations see: edited, and none after its contract's expiry. */
export function readLiveSeries(db: Db, market: string, from?: Day, to?: Day): ContractSeries[] {
  const series = readAllSeries(db, market, from, to);
  const pricesOf = new Map(series.map(({ maturity, prices }) => [maturity, prices]));
  const edits = db
    .prepare<[string], { maturity: Maturity; day: Day; settle: number | null }>(
      'SELECT maturity, day, settle FROM quote_edits WHERE market = ?',
    )
    .all(market);
  for (const { maturity, day, settle } of edits) {
    const prices = pricesOf.get(maturity);
    if (prices && !Number.isNaN(valueOn(prices, day))) prices.values[day - prices.first] = settle ?? NaN;
  }
  return liveSeries(series, from, to);
}

export function writeSeries(db: Db, market: string, { maturity, expiry, expiryIsStated, prices }: StoredSeries): void {
  db.prepare('INSERT OR REPLACE INTO series VALUES (?, ?, ?, ?, ?, ?, ?)').run(
    ...[market, maturity, expiry, Number(expiryIsStated)],
    ...[prices.first, lastDayOf(prices), bytesOf(prices.values)],
  );
}

export function deleteSeries(db: Db, market: string, maturity: Maturity): void {
  db.prepare('DELETE FROM series WHERE market = ? AND maturity = ?').run(market, maturity);
}

/** Ends every change to a market's series or edits. */
export function reindexMarket(db: Db, market: string): void {
  db.prepare('DELETE FROM quoted_markets WHERE market = ?').run(market);
  const series = readLiveSeries(db, market);
  if (series.length === 0) return;
  const { days, starts } = tradingDays(series.map(({ prices }) => prices));
  const constantMaturity = series.some(({ expiry }) => expiry === null);
  // A counter would come round again after a rollback, and a cache would take the old prices for the new.
  db.prepare('INSERT INTO quoted_markets VALUES (?, random() >> 11, ?, ?, ?, ?, ?, ?)').run(
    ...[market, days[0], days.at(-1), series.length, starts.at(-1), Number(constantMaturity), bytesOf(days)],
  );
}
