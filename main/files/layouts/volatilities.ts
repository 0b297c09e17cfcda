import { isDate } from '../dates.ts';
import { columnsHeaded, headingKey, HEADINGS } from '../headings.ts';
import { hundredth, isNumber, parseNumber } from '../numbers.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { cellAt, sheetLabel, textAt, type RawCell, type Row } from '../sheet.ts';
import type { TableReader } from '../table-reader.ts';
import { findDateColumn } from './date-column.ts';
import type { Contents, Layout } from './layout.ts';
import { smileColumns, SmileRows, termIn, type NamedSmile, type Term } from './smile-rows.ts';
import {
  AT_THE_MONEY,
  indexIn,
  OPTION_HEADINGS,
  pointIn,
  rightIn,
  SPEAKS_OF_VOLATILITY,
  tenorIn,
} from './volatility-headings.ts';
import type { SmilePoint } from './volatility-headings.ts';

/** A column of volatilities, with whatever its heading says of them. */
interface ValueColumn {
  readonly column: number;
  readonly point?: SmilePoint;
  readonly term?: Term;
}

/** The column that says where on the smile each row lies. */
interface PointColumn {
  readonly axis: 'moneyness' | 'delta' | 'strike';
  readonly column: number;
}

/** No commodity's usual volatility is 300%, nor its strike five times the forward, so larger numbers are per cent. */
const [LARGEST_FRACTION, LARGEST_MONEYNESS] = [3, 5];

const headingNumber = (cell: RawCell): number | undefined => parseNumber(cell, 'point') ?? parseNumber(cell, 'comma');

/** What headings that are plain numbers stand for: moneyness if they lie around 1 or 100, and otherwise strikes. */
function numberedPoint(numbers: readonly number[], captions: string): (at: number) => SmilePoint {
  const isAround = (middle: number): boolean =>
    numbers.includes(middle) && Math.min(...numbers) < middle && Math.max(...numbers) <= 3 * middle;
  if (/delta/i.test(captions)) return (at) => ({ axis: 'delta', at: Math.abs(at) < 1 ? at : at / 100 });
  if (/strike/i.test(captions) && !/moneyness/i.test(captions)) return (at) => ({ axis: 'strike', at });
  if (isAround(100)) return (at) => ({ axis: 'moneyness', at: hundredth(at) });
  return (at) => ({ axis: isAround(1) || /moneyness/i.test(captions) ? 'moneyness' : 'strike', at });
}

function headedColumns(reader: SheetReader, header: Row, taken: readonly (number | undefined)[]): ValueColumn[] {
  const numbers = header.cells.flatMap((cell) => headingNumber(cell) ?? []);
  const numbered = numberedPoint(numbers, reader.captions(header).join());
  return header.cells.flatMap((cell, column): ValueColumn[] => {
    if (cell === '' || taken.includes(column)) return [];
    const number = headingNumber(cell);
    if (number !== undefined) return [{ column, point: numbered(number) }];
    const named = pointIn(cell);
    const rest = (named?.rest ?? String(cell)).replace(/[ _]?(?:implied|volatility|i?vol|iv)(?![a-z])/gi, '').trim();
    const tenor = tenorIn(rest.replaceAll('_', ' '));
    const term = termIn(rest, reader) ?? (tenor === undefined ? undefined : { tenor });
    return (named ?? term) ? [{ column, point: named?.point, term }] : [];
  });
}

function findValues(
  reader: SheetReader,
  header: Row,
  taken: readonly (number | undefined)[],
  by?: PointColumn,
): ValueColumn[] {
  const { contents } = reader.context.options;
  const hasPrices = columnsHeaded(header, HEADINGS.price).length > 0;
  const isBySmile = by !== undefined && by.axis !== 'strike';
  const speaks = reader.captions(header).some((text) => SPEAKS_OF_VOLATILITY.test(text) || indexIn(text));
  // Beside prices, "vol" is the volume.
  const [named] = columnsHeaded(header, [...OPTION_HEADINGS.volatility, ...(hasPrices && !isBySmile ? [] : ['vol'])]);
  if (named !== undefined && (by !== undefined || !hasPrices || contents)) {
    const isPlain =
      headingKey(cellAt(header, named)) === 'vol' && header.cells.some((cell) => termIn(String(cell), reader)?.root);
    if (!isPlain) return [{ column: named }];
  }
  const headed = headedColumns(reader, header, taken);
  const pointed = headed.filter(({ point }) => point);
  const isSmile = pointed.filter(({ point }) => point?.axis !== 'strike').length > 2 && !hasPrices;
  const isSpokenOf = contents !== undefined || (speaks && !hasPrices);
  if (isSmile || (isSpokenOf && pointed.length > 0)) return pointed;
  if (headed.length > 0) return isSpokenOf || isBySmile ? headed : [];

  const isIndex = reader.captions(header).some(indexIn);
  if (!isIndex && !contents && !(speaks && header.cells.filter((cell) => cell !== '').length === 2)) return [];
  const numeric = [...header.cells.keys()].filter(
    (column) => !taken.includes(column) && reader.sample(header).some((row) => isNumber(cellAt(row, column))),
  );
  const [column = numeric.length === 1 ? numeric[0] : undefined] = columnsHeaded(header, HEADINGS.price);
  const isPrice =
    !isIndex &&
    !contents &&
    columnsHeaded(
      header,
      HEADINGS.price.filter((key) => key !== 'value'),
    ).length > 0;
  return column === undefined || isPrice ? [] : [{ column }];
}

function pointOf(table: TableReader, row: Row, { axis, column }: PointColumn, right: number | undefined): SmilePoint {
  const cell = cellAt(row, column);
  const isShare = axis !== 'delta' && String(cell).endsWith('%');
  const named = isNumber(cell) && !isShare ? undefined : pointIn(cell);
  if (named) return named.point;
  const at = table.fraction(row, column);
  if (at === undefined || at === 0 || (axis === 'delta' ? Math.abs(at) >= 100 : at < 0)) {
    throw table.failure(
      row,
      column,
      `is not a ${axis}.`,
      'Write a moneyness as 0.9 or 90%, and a delta as 25C or 25P.',
    );
  }
  if (axis !== 'delta') return { axis, at: axis === 'moneyness' && at > LARGEST_MONEYNESS ? hundredth(at) : at };
  const delta = Math.abs(at) < 1 ? at : at / 100;
  return { axis, at: rightIn(cellAt(row, right)) === 'put' ? -Math.abs(delta) : delta };
}

/** The term in a sheet's name or title, or else in the file's name: `CLA 3M`, `NYM NG M2025`. */
function captionTerm(reader: SheetReader, header: Row): Term | undefined {
  const captions = reader.captions({ ...header, number: header.number - 1 });
  for (const caption of captions) {
    const tenor = tenorIn(caption.replaceAll('_', ' '));
    if (tenor) return { tenor };
    const words = caption.split(/[\s_,-]+/);
    const named = [caption, ...words].filter((word) => /\p{L}/u.test(word)).map((word) => termIn(word, reader));
    const found = named.find((term) => term?.month);
    if (found) return { month: found.month };
  }
  return undefined;
}

/** Puts values that have no per cent sign into fractions, judging by the usual one. */
function toFractions(reader: SheetReader, smiles: readonly NamedSmile[]): void {
  const quotes = smiles.flatMap((smile) => smile.quotes);
  const levels = Float64Array.from(
    quotes.filter(({ axis }) => axis !== 'reversal' && axis !== 'fly'),
    ({ value }) => value,
  );
  const { rateUnits } = reader.context.options;
  reader.notes.relevant.add('rateUnits');
  const isPercent = rateUnits ? rateUnits === 'percent' : (levels.sort()[levels.length >> 1] ?? 0) > LARGEST_FRACTION;
  if (isPercent) for (const quote of quotes) quote.value = hundredth(quote.value);
}

function read(reader: SheetReader, header: Row): Contents | undefined {
  if (isNumber(cellAt(header, 0))) return undefined;
  const found = smileColumns(reader, header);
  const columns = {
    ...found,
    date: findDateColumn(reader, header, (column) => column === 0 && column !== found.expiry && column !== found.term),
  };
  const [by] = (['moneyness', 'strike', 'delta'] as const).flatMap((axis) =>
    columnsHeaded(header, axis === 'strike' ? HEADINGS.strike : OPTION_HEADINGS[axis]).map((column) => ({
      axis,
      column,
    })),
  );
  const rowTerm = columns.term ?? columns.month ?? columns.expiry;
  const isTrades = columnsHeaded(header, HEADINGS.trade).length > 0;
  if (isTrades || (columns.date ?? rowTerm ?? by) === undefined) return undefined;
  const values = findValues(reader, header, [...Object.values(columns), by?.column], by);
  if (values.length === 0) return undefined;

  const [right] = columnsHeaded(header, OPTION_HEADINGS.right);
  const index = reader.captions(header).map(indexIn).find(Boolean);
  const sheetTerm = index ? { root: index } : captionTerm(reader, header);
  const sheetPoint = pointIn(reader.sheet.tab ?? '')?.point ?? AT_THE_MONEY;
  const rows = new SmileRows(
    reader,
    header,
    columns,
    values.map(({ column }) => column),
  );
  const hasSigns = reader.sample(header).some((row) => values.some(({ column }) => textAt(row, column).endsWith('%')));
  rows.each((row, day, own) => {
    const rowPoint = by && pointOf(rows.table, row, by, right);
    for (const { column, point, term } of values) {
      const value = rows.table.fraction(row, column);
      if (value === undefined) continue;
      if (hasSigns && !textAt(row, column).endsWith('%') && value > LARGEST_FRACTION) {
        throw rows.table.failure(row, column, 'lacks the per cent sign that the other volatilities have.');
      }
      const isNamed = (term ?? own.tenor ?? own.month) !== undefined;
      const inherited = isNamed || (own.expiry !== undefined && !sheetTerm?.month) ? undefined : sheetTerm;
      const place = point ?? rowPoint ?? sheetPoint;
      // A call and a put at one strike each give a volatility, and the two are averaged later.
      const side =
        place.axis === 'strike' && rightIn(cellAt(row, right)) === 'put' ? { ...place, at: -place.at } : place;
      rows.add(
        row,
        column,
        day,
        { ...inherited, ...term, ...own, ...(term?.tenor && { tenor: term.tenor }) },
        side,
        value,
      );
    }
  });
  const { smiles } = rows;
  if (!hasSigns) toFractions(reader, smiles);
  if (!index && smiles.some(({ tenor, month, expiry }) => (tenor ?? month ?? expiry) === undefined)) {
    reader.notes.warn('volatility-without-term', { sheet: sheetLabel(reader.sheet) });
  }
  const axes = new Set(smiles.slice(0, 100).flatMap(({ quotes }) => quotes.map(({ axis }) => axis)));
  const axis = axes.has('strike') ? 'strike' : axes.has('delta') || axes.has('reversal') ? 'delta' : 'moneyness';
  return {
    layout: smiles.some(({ quotes }) => quotes.length > 1) ? `Volatilities by ${axis}` : 'A series of volatilities',
    smiles,
  };
}

/**
 * Implied volatilities. The day, the term and the point on the smile may each be given by a column, by the headings, or
 * by the sheet's name.
 */
export const volatilities: Layout = (reader) => {
  if ((reader.context.options.contents ?? 'volatility') !== 'volatility') return undefined;
  for (const header of reader.head) {
    // Headings may be numbers, so a row of prices would pass for them.
    if (header.cells.some(isNumber) && header.cells.some((cell) => !isNumber(cell) && isDate(cell))) break;
    const contents = read(reader, header);
    if (contents) return contents;
  }
  return undefined;
};
