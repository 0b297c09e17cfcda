import { DAYS_PER_YEAR, toIso, yearsBetween, type Day } from '../../../shared/domain/dates.ts';
import type { ZeroCurve } from '../../../shared/domain/rates.ts';
import { bootstrapped } from '../../quant/market/rates.ts';
import { columnsHeaded, headingKey, HEADINGS } from '../headings.ts';
import { hundredth, parseNumber } from '../numbers.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { cellAt, sheetLabel, textAt, type RawCell, type Row } from '../sheet.ts';
import type { TableReader } from '../table-reader.ts';
import type { Layout } from './layout.ts';

const RATE_HEADINGS = [
  'zerorate',
  'zero',
  'rate',
  'yield',
  'interestrate',
  'ratepct',
  'ratepercent',
  'paryield',
  'parrate',
  'swaprate',
];
const TENOR_HEADINGS = ['tenor', 'term', 'maturity', 'years', 'months', 'days', 'maturitydate', 'maturityyears'];
const SPEAKS_OF_RATES = /(?<![a-z])(?:rates?|zeros?|yields?|sofr|libor|ois|treasury)(?![a-z])/i;
/** The Treasury's downloads say nothing but their maturities, which no other publisher writes so. */
const TREASURY = /\d Mo, 1 Yr, 2 Yr/;
const SPEAKS_OF_PAR = new RegExp(
  `(?<![a-z])(?:par|swaps?|treasury|cmt|dgs\\d+(?:mo)?)(?![a-z])|${TREASURY.source}`,
  'i',
);
const MAJORS = ['USD', 'EUR', 'GBP', 'JPY', 'CHF', 'CAD', 'AUD', 'CNY', 'NOK', 'SEK'];
const BENCHMARKS = [
  [/(?<![a-z])(?:euribor|[e€]str|eonia|bunds?)(?![a-z])/i, 'EUR'],
  [/(?<![a-z])(?:sonia|gilts?)(?![a-z])/i, 'GBP'],
  [new RegExp(`(?<![a-z])(?:treasury|sofr|effr|dff|dgs\\d|dtb\\d)|${TREASURY.source}`, 'i'), 'USD'],
] as const;
const YEARS_IN: Record<string, number> = { d: 1 / DAYS_PER_YEAR, w: 7 / DAYS_PER_YEAR, m: 1 / 12, y: 1 };
/** No currency of a commodity market pays 30%, so larger numbers are per cent. */
const LARGEST_FRACTION = 0.3;

interface Point {
  readonly day: Day;
  readonly years: number;
  readonly row: Row;
  readonly column: number;
}

/** `3M`, `2 Yr`, `ON`, or a bare number of `unit`. */
function yearsIn(cell: RawCell, unit?: string): number | undefined {
  const text = String(cell)
    .toLowerCase()
    .replace(/^(?:zero|rate|yield)[ _]/, '')
    .replace(/^(?:o\/?n|overnight)$/, '1d');
  const [, count = '', written = unit] =
    /^(\d{1,4}(?:[.,]\d+)?)\s*(?:([dwmy])[a-z]{0,5})?(?:\s*\(%\))?$/.exec(text) ?? [];
  const years = (parseNumber(count.replace(',', '.'), 'point') ?? NaN) * (YEARS_IN[written ?? ''] ?? NaN);
  return years <= 100 ? years : undefined;
}

/** The maturity in a series' name: the Federal Reserve's `DGS3MO` and `DGS10`, or with `isRates` also `SOFR 3M`. */
function seriesYears(cell: RawCell, isRates: boolean): number | undefined {
  const text = String(cell).toLowerCase();
  const [, bill, note] = /^dtb(\d)$|^dgs(\d+(?:mo)?)$/.exec(text) ?? [];
  if (bill ?? note) return yearsIn(bill ?? note ?? '', bill ? 'm' : 'y');
  if (!isRates) return undefined;
  if (/^(?:sofr|sonia|estr|effr|dff)$/.test(text)) return yearsIn('1d');
  const [, count, unit] = /(\d+)[ -]?(d|days?|w|wk|weeks?|m|mo|months?|y|yr|years?)(?![a-z])/.exec(text) ?? [];
  return count ? yearsIn(`${count}${unit ?? ''}`) : undefined;
}

/** A row for each maturity: `date, tenor, rate`. */
function* rowPoints(
  table: TableReader,
  header: Row,
  date: number | undefined,
  tenor: number,
  column: number,
): Generator<Point> {
  const unit = /^(?:days|months)$/.exec(headingKey(cellAt(header, tenor)))?.[0].charAt(0) ?? 'y';
  const onlyDay = date === undefined ? table.tableDate() : undefined;
  for (const row of table.rows()) {
    const day = date === undefined ? onlyDay : table.rowDate(row, date);
    if (day === undefined || (date === undefined && !/\d/.test(textAt(row, column)))) continue;
    const years = yearsIn(cellAt(row, tenor), unit) ?? yearsBetween(day, table.dateIn(cellAt(row, tenor)) ?? NaN);
    if (!(years >= 0))
      throw table.failure(row, tenor, 'is not a maturity.', 'Write it as 3M, 2Y, a number of years or a date.');
    yield { day, years, row, column };
  }
}

/** A column for each maturity: `date, 1M, 3M, 1Y`. */
function* columnPoints(table: TableReader, date: number, tenors: ReadonlyMap<number, number>): Generator<Point> {
  for (const row of table.rows()) {
    const day = table.rowDate(row, date);
    if (day !== undefined) for (const [column, years] of tenors) yield { day, years, row, column };
  }
}

function findPoints(reader: SheetReader, header: Row): { table: TableReader; points: Iterable<Point> } | undefined {
  const [date, tenor, rate] = [HEADINGS.date, TENOR_HEADINGS, RATE_HEADINGS].map(
    (names) => columnsHeaded(header, names)[0],
  );
  if (tenor !== undefined && rate !== undefined) {
    const table = reader.table({
      header,
      dateColumns: date === undefined ? [tenor] : [date, tenor],
      numberColumns: [rate],
    });
    return { table, points: rowPoints(table, header, date, tenor, rate) };
  }
  const isAskedFor = reader.context.options.contents === 'rates';
  const tenors = new Map<number, number>();
  header.cells.forEach((cell, column) => {
    const years = yearsIn(cell, isAskedFor ? 'y' : undefined) ?? seriesYears(cell, isAskedFor);
    if (years !== undefined) tenors.set(column, years);
  });
  if (date === undefined || tenors.size === 0) return undefined;
  const hasPercentSigns = reader
    .sample(header)
    .some((row) => [...tenors.keys()].some((column) => textAt(row, column).endsWith('%')));
  const speaksOfRates =
    reader.context.options.market === undefined && reader.captions(header).some((text) => SPEAKS_OF_RATES.test(text));
  const isNamedAsRates =
    TREASURY.test(header.cells.join(', ')) || header.cells.some((cell) => seriesYears(cell, false) !== undefined);
  if (!isAskedFor && !hasPercentSigns && !speaksOfRates && !isNamedAsRates) return undefined;
  const table = reader.table({ header, dateColumns: [date], numberColumns: [...tenors.keys()] });
  return { table, points: columnPoints(table, date, tenors) };
}

type Rate = Point & { readonly value: number; readonly hasSign: boolean };

/** Whether the rates that have no per cent sign are per cent all the same. */
function areInPercent(reader: SheetReader, header: Row, rates: readonly Rate[]): boolean {
  const bare = rates.filter(({ hasSign }) => !hasSign);
  if (bare.length === 0) return false;
  reader.notes.relevant.add('rateUnits');
  const { rateUnits } = reader.context.options;
  if (rateUnits) return rateUnits === 'percent';
  // A workbook keeps 5% as 0.05 whatever its heading says.
  const isLabelled = reader.sheet.tab === undefined && /%|pct|per ?cent|\bd(?:gs|tb)\d/i.test(header.cells.join());
  if (isLabelled || bare.some(({ value }) => Math.abs(value) > LARGEST_FRACTION)) return true;
  reader.notes.warn('rates-as-fractions', { sheet: sheetLabel(reader.sheet) });
  return false;
}

function curvesOf(table: TableReader, rates: readonly Rate[], inPercent: boolean): ZeroCurve[] {
  const curves = new Map<Day, ZeroCurve>();
  for (const { day, years, row, column, value, hasSign } of [...rates].sort(
    (a, b) => a.day - b.day || a.years - b.years,
  )) {
    const rate = inPercent && !hasSign ? hundredth(value) : value;
    if (Math.abs(rate) > 1) throw table.failure(row, column, 'is too large to be an interest rate.');
    const curve = curves.get(day) ?? { date: toIso(day), years: [], rates: [] };
    curves.set(day, curve);
    if (curve.years.at(-1) !== years) {
      curve.years.push(years);
      curve.rates.push(rate);
    } else if (curve.rates.at(-1) !== rate)
      throw table.failure(row, column, `is a second rate for this maturity on ${curve.date}.`);
  }
  return [...curves.values()];
}

/** The currency that the user, or else the text around the table, gives the rates. */
function currencyOf(reader: SheetReader, header: Row): string | undefined {
  reader.notes.relevant.add('currency');
  const text = reader.captions(header).join(' ');
  const codes = new Set(
    text
      .split(/[^A-Za-z]+/)
      .map((word) => word.toUpperCase())
      .filter((word) => MAJORS.includes(word)),
  );
  const named = codes.size === 1 ? [...codes][0] : BENCHMARKS.find(([pattern]) => pattern.test(text))?.[1];
  return reader.context.options.currency ?? named;
}

/** Whether the rates are the coupons of bonds or swaps that are worth par. One maturity alone is taken as it is. */
function arePar(reader: SheetReader, header: Row, rates: readonly Rate[]): boolean {
  reader.notes.relevant.add('yields');
  const { yields } = reader.context.options;
  if (yields) return yields === 'par';
  const text = reader.captions(header).join(' ');
  const isPar =
    SPEAKS_OF_PAR.test(text) && !/zero|spot/i.test(text) && rates.some(({ years }) => years !== rates[0]?.years);
  if (isPar) reader.notes.warn('par-yields', { sheet: sheetLabel(reader.sheet) });
  return isPar;
}

function zeroCurvesOf(reader: SheetReader, header: Row, table: TableReader, rates: readonly Rate[]): ZeroCurve[] {
  const [inPercent, isPar, usual] = [
    areInPercent(reader, header, rates),
    arePar(reader, header, rates),
    currencyOf(reader, header),
  ];
  const [column] = columnsHeaded(header, ['currency', 'ccy']);
  const currencies = rates.map(({ row }) => {
    const code = textAt(row, column).toUpperCase();
    if (column !== undefined && code && !/^[A-Z]{3}$/.test(code))
      throw table.failure(row, column, 'is not a currency code.');
    return code || usual;
  });
  return [...new Set(currencies)].flatMap((currency) =>
    curvesOf(
      table,
      rates.filter((_, i) => currencies[i] === currency),
      inPercent,
    ).map((curve) => ({
      ...(isPar ? bootstrapped(curve, currency === undefined || currency === 'USD' ? 2 : 1) : curve),
      ...(currency && { currency }),
    })),
  );
}

/** Continuously compounded zero rates, or par yields, with a row or a column for each maturity. */
export const zeroCurves: Layout = (reader) => {
  if ((reader.context.options.contents ?? 'rates') !== 'rates') return undefined;
  for (const header of reader.head) {
    const found = findPoints(reader, header);
    if (!found) continue;
    const rates: Rate[] = [];
    for (const point of found.points) {
      const value = found.table.fraction(point.row, point.column);
      if (value === undefined) continue;
      reader.context.budget.spend('rates');
      rates.push({ ...point, value, hasSign: textAt(point.row, point.column).endsWith('%') });
    }
    return { layout: 'Zero curves', zeroCurves: zeroCurvesOf(reader, header, found.table, rates) };
  }
  return undefined;
};
