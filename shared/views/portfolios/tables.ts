import { COUNT, decimal, money, percent, signed, type NumberFormat } from '../../domain/format.ts';
import { priceFormat, type MarketSpec } from '../../domain/market.ts';
import { about, type Notice } from '../../domain/notices/index.ts';
import { describePositionIn } from '../../domain/portfolios/describe.ts';
import type { ValuedPortfolio } from '../../domain/portfolios/portfolio.ts';
import { blankValue, type PositionValue } from '../../domain/portfolios/valuation.ts';
import type { Position } from '../../domain/positions.ts';
import { NO_BOOK } from '../../domain/risk/run.ts';
import type { Column } from '../table.ts';
import { LOTS } from './ladder.ts';

export interface PositionRow {
  readonly id: number;
  readonly position: Position;
  readonly market: MarketSpec | undefined;
  readonly figures: PositionValue;
}

export function positionRows({ stored, markets, valuation }: ValuedPortfolio): PositionRow[] {
  const values = valuation.ok ? valuation.value.positions : [];
  return stored.map(({ id, position }, i) => ({
    id,
    position,
    market: markets.find((market) => market.id === position.market),
    figures: values[i] ?? blankValue('unpriced'),
  }));
}

export const HELP = {
  value:
    'For a future, the gain since its trade price; for a forward or swap, that gain discounted; for an option, its premium.',
  pnl: 'Value against the trade price, with whatever has already expired or been paid. It needs a trade price.',
  delta: 'The lots of futures, in the position’s own market, that move as it does.',
  gamma: 'The lots by which delta grows when that market’s prices rise by 1 in their quoted units.',
  vega: 'The gain for one point of volatility. For a normal volatility, a point is 1% of the price.',
  theta: 'The gain over one calendar day, with prices unchanged.',
} as const;

export const quotedFormat = ({ market }: PositionRow): NumberFormat => (market ? priceFormat(market) : decimal(2));

type Figure =
  'position' | 'status' | 'mark' | 'underlying' | 'volatility' | 'value' | 'pnl' | 'delta' | 'gamma' | 'vega' | 'theta';

/** Each table takes those that it has room for. */
export function figureColumns(currency: string): Record<Figure, Column<PositionRow>> {
  const amount = money(currency);
  return {
    position: { header: 'Position', value: (row) => describePositionIn(row.market, row.position) },
    status: { header: 'Status', value: (row) => row.figures.status },
    mark: {
      header: 'Mark',
      value: (row) => row.figures.price,
      format: quotedFormat,
      help: 'The market price of what was bought: for an option, its premium.',
    },
    underlying: { header: 'Underlying', value: (row) => row.figures.underlying, format: quotedFormat },
    volatility: {
      header: 'Volatility',
      value: (row) => row.figures.volatility?.value ?? null,
      format: (row) => (row.figures.volatility?.distribution === 'normal' ? quotedFormat(row) : percent()),
      help: 'As quoted, implied from the premium, or given by the calibration. A normal volatility is in price units.',
    },
    value: { header: 'Value', value: (row) => row.figures.value, format: amount, help: HELP.value },
    pnl: { header: 'P&L', value: (row) => row.figures.pnl, format: signed(amount), help: HELP.pnl },
    delta: { header: 'Delta (lots)', value: (row) => row.figures.delta, format: LOTS, help: HELP.delta },
    gamma: { header: 'Gamma', value: (row) => row.figures.gamma, format: decimal(3), help: HELP.gamma },
    vega: { header: 'Vega', value: (row) => row.figures.vega, format: amount, help: HELP.vega },
    theta: { header: 'Theta', value: (row) => row.figures.theta, format: amount, help: HELP.theta },
  };
}

export function greekColumns(currency: string): Column<PositionRow>[] {
  const { position, mark, underlying, volatility, value, delta, gamma, vega, theta } = figureColumns(currency);
  return [position, mark, underlying, volatility, value, delta, gamma, vega, theta];
}

export interface BookTotal {
  readonly book: string;
  readonly rows: readonly PositionRow[];
}

export function bookTotals(rows: readonly PositionRow[]): BookTotal[] {
  const books = new Map<string, PositionRow[]>();
  for (const row of rows) {
    const book = row.position.book ?? NO_BOOK;
    if (!books.get(book)?.push(row)) books.set(book, [row]);
  }
  return [...books].map(([book, own]) => ({ book, rows: own })).sort((a, b) => a.book.localeCompare(b.book));
}

export function bookColumns(currency: string, hasLedger = false): Column<BookTotal>[] {
  const totalOf = (header: string, key: 'value' | 'pnl' | 'vega' | 'theta'): Column<BookTotal> => ({
    header,
    value({ rows }) {
      const amounts = rows.flatMap((row) => row.figures[key] ?? []);
      return amounts.length > 0 ? amounts.reduce((total, amount) => total + amount) : null;
    },
    format: key === 'pnl' ? signed(money(currency)) : money(currency),
    help: HELP[key],
  });
  return [
    { header: 'Book', value: (total) => total.book },
    { header: 'Positions', value: (total) => total.rows.length, format: COUNT },
    totalOf('Value', 'value'),
    { ...totalOf('P&L', 'pnl'), label: hasLedger ? 'Unrealised P&L' : undefined },
    totalOf('Vega', 'vega'),
    totalOf('Theta', 'theta'),
  ];
}

/** What to check in single positions, each naming its position. */
export function positionNotices(rows: readonly PositionRow[]): Notice[] {
  return rows.flatMap(({ position, market, figures }) =>
    figures.notice ? about(describePositionIn(market, position), [figures.notice]) : [],
  );
}
