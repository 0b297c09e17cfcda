import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { CURRENCIES, type CurrencyPair, type ExchangeHistory } from '../../../shared/domain/rates.ts';
import { columnsHeaded, HEADINGS } from '../headings.ts';
import { Question } from '../question.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { cellAt, sheetLabel, textAt, type RawCell, type Row } from '../sheet.ts';
import { findDateColumn } from './date-column.ts';
import type { Contents, Layout } from './layout.ts';

/** The Federal Reserve names a series `DEX`, then the country whose currency it is in, then the country of the other. */
const FEDERAL_RESERVE = new Map(
  `US:USD EU:EUR UK:GBP JP:JPY CH:CNY CA:CAD SZ:CHF AL:AUD NZ:NZD BZ:BRL MX:MXN IN:INR KO:KRW SF:ZAR SI:SGD HK:HKD
  NO:NOK SD:SEK DN:DKK MA:MYR TH:THB TA:TWD SL:LKR`
    .split(/\s+/)
    .map((entry) => [entry.slice(0, 2), entry.slice(3)]),
);

const RATE_HEADINGS = ['exchangerate', 'fxrate', 'rate', 'spot', 'fixing', 'obsvalue', ...HEADINGS.price];
const FROM_HEADINGS = ['from', 'fromcurrency', 'base', 'basecurrency', 'baseccy', 'currencydenom'];
const TO_HEADINGS = ['to', 'tocurrency', 'quote', 'quotecurrency', 'quoteccy', 'currency', 'ccy'];
const PAIR_HEADINGS = ['pair', 'currencypair', 'ccypair', 'fx', 'symbol', 'ticker', 'currency', 'ccy'];

function currencyIn(cell: RawCell): string | undefined {
  const code = String(cell).toUpperCase();
  return CURRENCIES.has(code) ? code : undefined;
}

/** `EURUSD`, `EUR/USD`, `EURUSD Curncy`, `USD per EUR`, `DEXUSEU`. */
function pairIn(cell: RawCell): CurrencyPair | undefined {
  const text = String(cell).slice(0, 80).toUpperCase();
  const [, quote = '', base = ''] = /^DEX(..)(..)$/.exec(text) ?? [];
  const [, first, link, second] = /^([A-Z]{3})( PER |[-/_. ]?)([A-Z]{3})(?![A-Z])/.exec(text) ?? [];
  const named = link === ' PER ' ? [second, first] : [first, second];
  const [from, to] = (base ? [FEDERAL_RESERVE.get(base), FEDERAL_RESERVE.get(quote)] : named).map((code) =>
    currencyIn(code ?? ''),
  );
  return from && to && from !== to ? { from, to } : undefined;
}

/** The currency that a table of bare currencies is quoted against. */
function baseOf(reader: SheetReader, header: Row): string {
  reader.notes.relevant.add('currency');
  const isEcb = reader.captions(header).some((text) => /eurofxref|(?<![a-z])ecb(?![a-z])/i.test(text));
  // The ECB's files open with the dollar, the yen and the lev or the koruna, whatever they have been renamed to.
  const base =
    reader.context.options.currency ?? (isEcb || /USD,JPY,(?:BGN|CZK)/.test(header.cells.join()) ? 'EUR' : undefined);
  if (base) return base;
  throw new Question(
    'currency',
    `${sheetLabel(reader.sheet)} does not say which currency its rates are for one unit of.`,
    'Name it, as in --currency EUR, or write each as a pair, as in EURUSD.',
  );
}

/** A column of rates, and the pair that it holds in any row. Undefined where a row names none. */
type RateColumn = readonly [column: number, pairOf: (row: Row) => CurrencyPair | undefined];

function findColumns(reader: SheetReader, header: Row): RateColumn[] {
  const isAskedFor = reader.context.options.contents === 'exchange-rates';
  const [first] = reader.sample(header);
  const holding = (headings: readonly string[], read: (cell: RawCell) => unknown): number | undefined =>
    columnsHeaded(header, headings).find((column) => first && read(cellAt(first, column)));
  const [rate] = columnsHeaded(header, RATE_HEADINGS);
  const hasTerms =
    columnsHeaded(header, ['tenor', 'term', 'years', 'months', 'days', ...HEADINGS.expiry, 'contract']).length > 0;
  if (rate !== undefined && !hasTerms) {
    const [pair, from, to] = [
      holding(PAIR_HEADINGS, pairIn),
      holding(FROM_HEADINGS, currencyIn),
      holding(TO_HEADINGS, currencyIn),
    ];
    if (pair !== undefined) return [[rate, (row) => pairIn(cellAt(row, pair))]];
    const isRate = isAskedFor || from !== undefined || !columnsHeaded(header, HEADINGS.price).includes(rate);
    if (to !== undefined && isRate) {
      const base = from === undefined ? baseOf(reader, header) : undefined;
      return [[rate, (row) => pairIn(`${base ?? textAt(row, from)}${textAt(row, to)}`)]];
    }
    const titled = [reader.sheet.tab ?? '', reader.sheet.fileName].map(pairIn).find(Boolean);
    if (titled && !header.cells.some(pairIn)) return [[rate, () => titled]];
  }
  const paired = header.cells.flatMap((cell, column): RateColumn[] => {
    const pair = pairIn(cell);
    return pair ? [[column, () => pair]] : [];
  });
  const bare = [...header.cells.keys()].filter((column) => currencyIn(cellAt(header, column)));
  // A lone currency or pair among other columns belongs to a table of something else.
  const isWhole = (count: number): boolean =>
    isAskedFor || 2 * count >= header.cells.filter((cell) => cell !== '').length;
  if (paired.length > 0 || hasTerms) return !hasTerms && isWhole(paired.length) ? paired : [];
  if (bare.length < (isAskedFor ? 1 : 2) || !isWhole(bare.length)) return [];
  const from = baseOf(reader, header);
  return bare.flatMap((column): RateColumn[] => {
    const pair = pairIn(from + textAt(header, column));
    return pair ? [[column, () => pair]] : [];
  });
}

function read(reader: SheetReader, header: Row, date: number, columns: readonly RateColumn[]): Contents {
  const table = reader.table({ header, dateColumns: [date], numberColumns: columns.map(([column]) => column) });
  const byPair = new Map<string, CurrencyPair & { rates: Map<Day, number> }>();
  function take(row: Row, day: Day, [column, pairOf]: RateColumn): void {
    const rate = table.number(row, column);
    if (rate === undefined) return;
    const pair = pairOf(row);
    if (!pair) throw table.failure(row, column, 'is in a row that names no pair of known currencies.');
    if (rate <= 0) throw table.failure(row, column, 'is not an exchange rate, which must be above zero.');
    const { rates } = byPair.get(pair.from + pair.to) ?? { rates: new Map<Day, number>() };
    if (rates.size === 0) byPair.set(pair.from + pair.to, { ...pair, rates });
    if ((rates.get(day) ?? rate) !== rate)
      throw table.failure(row, column, `is a second rate for this pair on ${toIso(day)}.`);
    reader.context.budget.spend('rates');
    rates.set(day, rate);
  }
  for (const row of table.rows()) {
    const day = table.rowDate(row, date);
    if (day !== undefined) for (const column of columns) table.attempt(() => take(row, day, column));
  }
  const exchangeHistories = [...byPair.values()].map(({ rates, ...pair }): ExchangeHistory => ({
    ...pair,
    quotes: [...rates].sort(([a], [b]) => a - b),
  }));
  return { layout: 'Exchange rates', exchangeHistories };
}

/** A column for each pair or currency, as the ECB and FRED publish them, or a row for each rate. */
export const exchangeRates: Layout = (reader) => {
  if ((reader.context.options.contents ?? 'exchange-rates') !== 'exchange-rates') return undefined;
  for (const header of reader.head) {
    const date = columnsHeaded(header, ['timeperiod'])[0] ?? findDateColumn(reader, header, (column) => column === 0);
    const columns = date === undefined ? [] : findColumns(reader, header);
    if (date !== undefined && columns.length > 0) return read(reader, header, date, columns);
  }
  return undefined;
};
