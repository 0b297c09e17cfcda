import { describeProblem } from '../../domain/errors.ts';
import { countOf, formatNumber, money, signed } from '../../domain/format.ts';
import { figuresOf, type EveningPortfolio } from '../../domain/reports/evening.ts';
import { describeLimit, limitFormat, type LimitCheck } from '../../domain/risk/limits.ts';
import type { Column } from '../table.ts';

function statusOf({ outcome }: EveningPortfolio): string {
  if (!outcome.ok) return `Failed. ${describeProblem(outcome.problem)}`;
  const { limits, status, currency } = outcome.value;
  function withAmounts({ limit, used }: LimitCheck): string {
    const amount = (value: number): string => formatNumber(value, limitFormat(limit, currency));
    return describeLimit(limit) + (used === null ? '' : ` (${amount(used)} against ${amount(limit.amount)})`);
  }
  const named = (wanted: LimitCheck['status'], label: string): string[] => {
    const found = limits.filter((check) => check.status === wanted).map(withAmounts);
    return found.length > 0 ? [`${label}: ${found.join('; ')}`] : [];
  };
  const news = [...named('breached', 'Breached'), ...named('unmeasured', 'Not measured'), ...named('near', 'Near')];
  if (status === 'provisional') return ['Provisional', ...news].join('. ');
  return news.join('. ') || (limits.length > 0 ? `Within ${countOf(limits.length, 'limit')}` : 'No limits');
}

const lossColumn = (header: string, key: 'var' | 'es'): Column<EveningPortfolio> => ({
  header,
  value: (row) => figuresOf(row)?.[key] ?? null,
  format: (row) => money(figuresOf(row)?.currency ?? 'USD'),
});

export const STATUS_COLUMN: Column<EveningPortfolio> = { header: 'Status', value: statusOf };

export const FIGURE_COLUMNS: readonly Column<EveningPortfolio>[] = [
  { header: 'Portfolio', value: (row) => row.name },
  { header: 'As of', value: (row) => figuresOf(row)?.run.asOf ?? null, format: 'date' },
  { header: 'Method', value: (row) => figuresOf(row)?.run.title ?? null },
  lossColumn('VaR', 'var'),
  lossColumn('ES', 'es'),
  {
    header: 'P&L',
    value: (row) => figuresOf(row)?.pnl ?? null,
    format: (row) => signed(money(figuresOf(row)?.currency ?? 'USD')),
  },
];
