import { bookPath, booksAbove, isWithin } from '../../domain/books.ts';
import { COUNT, decimal, formatNumber, money, percent, signed } from '../../domain/format.ts';
import { describeLimit, LIMIT_STATUSES, type Limit, type LimitCheck } from '../../domain/risk/limits.ts';
import type { BookRow, RiskResult } from '../../domain/risk/run.ts';
import { HELP } from '../portfolios/tables.ts';
import type { Column } from '../table.ts';

export interface TreeRow extends BookRow {
  /** The portfolio's name, or the last part of the book's. */
  readonly name: string;
  readonly depth: number;
  /** Its own limits, the most used first. */
  readonly limits: readonly LimitCheck[];
  /** A book that it lies in has a limit. */
  readonly isCovered: boolean;
}

const UNKNOWN = {
  positions: 0,
  var: null,
  es: null,
  previousVar: null,
  pnl: null,
  monthToDate: null,
  yearToDate: null,
  delta: {},
  vega: 0,
  stress: null,
};

/** From the firm down. A book that has gone keeps a row for as long as it has a limit. */
export function treeRows({ tree, limits }: RiskResult, portfolio: string): TreeRow[] {
  const bookOf = ({ limit }: LimitCheck): string | null => (limit.book === undefined ? null : bookPath(limit.book));
  const lost = [...new Set(limits.map(bookOf))].filter(
    (book) => tree.length > 0 && !tree.some((row) => row.book === book),
  );
  const rows = tree.map((row) => ({
    ...row,
    name: row.book?.split('/').at(-1) ?? portfolio,
    depth: row.book === null ? 0 : booksAbove(row.book).length,
  }));
  return [...rows, ...lost.map((book) => ({ ...UNKNOWN, book, name: book ?? portfolio, depth: 1 }))].map((row) => ({
    ...row,
    limits: limits.filter((check) => bookOf(check) === row.book),
    isCovered: limits.some(({ limit }) => limit.book !== undefined && isWithin(row.book ?? undefined, limit.book)),
  }));
}

export function describeLimitUse({ limits: [worst], isCovered }: TreeRow): string {
  if (!worst) return isCovered ? 'Under parent' : 'No limit';
  if (worst.utilisation === null) return LIMIT_STATUSES[worst.status];
  return `${formatNumber(worst.utilisation, percent(0))}${worst.status === 'breached' ? ' breached' : ''}`;
}

const MARKETS_NAMED = 3;

function deltaColumn(rows: readonly TreeRow[]): Column<TreeRow> {
  const markets = [...new Set(rows.flatMap(({ delta }) => Object.keys(delta)))];
  const help = 'Net futures equivalents. The lots of different markets do not add up.';
  const [only] = markets;
  if (markets.length <= 1)
    return { header: 'Delta (lots)', value: (row) => row.delta[only ?? ''] ?? 0, format: signed(decimal(1)), help };
  function largest({ delta }: TreeRow): string {
    const all = Object.entries(delta).sort(([, a], [, b]) => Math.abs(b) - Math.abs(a));
    const shown = all.slice(0, MARKETS_NAMED).map(([market, lots]) => `${market} ${formatNumber(lots, signed(COUNT))}`);
    return shown.join(', ') + (all.length > shown.length ? `, ${all.length - shown.length} more` : '');
  }
  return { header: 'Delta (lots)', value: largest, help };
}

export function treeColumns(rows: readonly TreeRow[], currency: string): Column<TreeRow>[] {
  const [amount, change] = [money(currency), signed(money(currency))];
  return [
    // No-break spaces, which a page and a spreadsheet both keep.
    { header: 'Book', value: (row) => '\u00a0'.repeat(3 * row.depth) + row.name },
    {
      header: 'VaR',
      value: (row) => row.var,
      format: amount,
      help: 'Each book is measured as a portfolio of its own, so the rows do not add up.',
    },
    {
      header: 'Change',
      label: 'VaR change',
      value: (row) => (row.var === null || row.previousVar === null ? null : row.var - row.previousVar),
      format: change,
      help: 'In VaR, since the trading day before.',
    },
    { header: 'ES', value: (row) => row.es, format: amount },
    {
      header: 'P&L',
      label: 'Day’s P&L',
      value: (row) => row.pnl,
      format: change,
      help: 'Since the trading day before.',
    },
    deltaColumn(rows),
    { header: 'Vega', value: (row) => row.vega, format: amount, help: HELP.vega },
    { header: 'Worst stress', value: (row) => row.stress?.pnl ?? null, format: change },
    { header: 'Limit use', value: describeLimitUse, help: 'Of the book’s most used limit.' },
  ];
}

export function toDateColumns(currency: string): Column<TreeRow>[] {
  const format = signed(money(currency));
  return [
    { header: 'Book', value: (row) => row.book ?? row.name },
    { header: 'The day', value: (row) => row.pnl, format },
    { header: 'Month to date', value: (row) => row.monthToDate, format },
    { header: 'Year to date', value: (row) => row.yearToDate, format },
  ];
}

export const LIMIT_TERMS: readonly Column<Limit>[] = [
  { header: 'Limit on', value: describeLimit },
  {
    header: 'Amount',
    value: (limit) => limit.amount,
    format: (limit) => decimal(Number.isInteger(limit.amount) ? 0 : 1),
  },
  { header: 'Owner', value: (limit) => limit.owner ?? null },
  { header: 'From', value: (limit) => limit.from ?? null, format: 'date' },
  { header: 'To', value: (limit) => limit.to ?? null, format: 'date' },
];
