import { toIso, type Day } from '../../shared/domain/dates.ts';
import { Failure } from '../../shared/domain/errors.ts';
import { deliveryMonth, isStrip, isTenor, type Maturity } from '../../shared/domain/maturities.ts';
import type { Month } from '../../shared/domain/months.ts';
import { lengthOf, periodLabel, toIsoPeriod, toPeriod } from '../../shared/domain/periods.ts';
import { EMPTY_SERIES, valueOn } from '../quant/market/daily-series.ts';
import { periodOf } from '../quant/market/history.ts';
import { transaction, type Db } from './database.ts';
import { readAllSeries, reindexMarket } from './series.ts';

export interface QuoteKey {
  readonly day: Day;
  readonly month: Month;
  /** The months of a quarter, season or year. */
  readonly span?: number;
}

export interface QuoteChange extends QuoteKey {
  /** The corrected price, or null to exclude the quote. */
  readonly settle: number | null;
}

export interface QuoteEdit extends QuoteChange {
  /** The price as it was imported. */
  readonly original: number;
  readonly editedAt: string;
}

function maturityFinder(db: Db, market: string): (quote: QuoteKey) => Maturity {
  const pricesOf = new Map(readAllSeries(db, market).map(({ maturity, prices }) => [maturity, prices]));
  const tenors = [...pricesOf.keys()].filter(isTenor);
  return ({ day, month, span }) => {
    const period = periodOf({ month, span });
    const [found, another] = [
      toIsoPeriod(period),
      ...tenors.filter((tenor) => deliveryMonth(tenor, day) === month),
    ].filter((maturity) => !Number.isNaN(valueOn(pricesOf.get(maturity) ?? EMPTY_SERIES, day)));
    if (found && !another) return found;
    const quote = `price for ${periodLabel(period)} on ${toIso(day)}`;
    if (!found) throw new Failure('not-found', `${market} has no ${quote}.`);
    throw new Failure(
      'ambiguous',
      `${market} has more than one ${quote}.`,
      'Import the corrected price from a file instead.',
    );
  };
}

/** Corrects or excludes quotes. The imported prices are kept. */
export function editQuotes(db: Db, market: string, changes: readonly QuoteChange[], editedAt: string): void {
  const insert = db.prepare('INSERT OR REPLACE INTO quote_edits VALUES (?, ?, ?, ?, ?)');
  transaction(db, () => {
    const maturityOf = maturityFinder(db, market);
    for (const change of changes) insert.run(market, maturityOf(change), change.day, change.settle, editedAt);
    reindexMarket(db, market);
  });
}

/** Brings back the imported prices. */
export function restoreQuotes(db: Db, market: string, quotes: readonly QuoteKey[]): void {
  const remove = db.prepare('DELETE FROM quote_edits WHERE market = ? AND maturity = ? AND day = ?');
  transaction(db, () => {
    const maturityOf = maturityFinder(db, market);
    for (const quote of quotes) remove.run(market, maturityOf(quote), quote.day);
    reindexMarket(db, market);
  });
}

/** By day, then contract. An edit lies dormant, and is not listed, while the import of its quote is undone. */
export function listQuoteEdits(db: Db, market: string): QuoteEdit[] {
  const rows = db
    .prepare<[string], { maturity: Maturity; day: Day; settle: number | null; editedAt: string }>(
      'SELECT maturity, day, settle, edited_at AS editedAt FROM quote_edits WHERE market = ? ORDER BY day, maturity',
    )
    .all(market);
  const series = readAllSeries(db, market, rows[0]?.day ?? Infinity, rows.at(-1)?.day);
  const pricesOf = new Map(series.map(({ maturity, prices }) => [maturity, prices]));
  return rows.flatMap(({ maturity, ...edit }) => {
    const original = valueOn(pricesOf.get(maturity) ?? EMPTY_SERIES, edit.day);
    const strip = isStrip(maturity) && { span: lengthOf(toPeriod(maturity)) };
    return Number.isNaN(original) ? [] : [{ ...edit, month: deliveryMonth(maturity, edit.day), ...strip, original }];
  });
}
