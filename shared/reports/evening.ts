import { z } from 'zod';
import { chosenFile } from '../contract/method.ts';
import { isoDate } from '../dates.ts';
import { describeProblem, type Outcome } from '../errors.ts';
import { countOf, money } from '../format.ts';
import { portfolioName, type PortfolioSummary } from '../portfolios/portfolio.ts';
import { breachesOf, describeLimit, type LimitCheck } from '../risk/limits.ts';
import type { RunHeader } from '../runs.ts';
import type { Column } from '../table.ts';
import { REPORT_FORMATS, type ReportFile, type ReportFormat } from './reports.ts';

export const EVENING_FORMATS: readonly ReportFormat[] = ['pdf', 'xlsx'];
const MOST_FILES = 1000;

export const eveningRequest = z.object({
  /** A market is needed only for a file that does not name its own. */
  prices: z
    .array(z.object({ file: chosenFile, market: z.string().min(1).max(80).optional() }))
    .max(MOST_FILES)
    .default([]),
  /** Each replaces the positions of its portfolio, which is then reported on. */
  positions: z
    .array(z.object({ file: chosenFile, portfolio: portfolioName }))
    .max(MOST_FILES)
    .default([]),
  /** When left out: every portfolio with positions, less the simulated ones if there are others. */
  portfolios: z.array(portfolioName).min(1).optional(),
  asOf: isoDate.optional(),
  formats: z
    .array(z.enum(REPORT_FORMATS))
    .min(1)
    .default([...EVENING_FORMATS]),
});
export type EveningRequest = z.output<typeof eveningRequest>;

export interface EveningFigures {
  readonly run: RunHeader;
  readonly currency: string;
  readonly var: number;
  readonly es: number;
  readonly limits: readonly LimitCheck[];
  readonly files: readonly ReportFile[];
}

/** One portfolio's failure leaves the others to be reported. */
export interface EveningPortfolio {
  readonly name: string;
  readonly outcome: Outcome<EveningFigures>;
}

export interface Evening {
  /** What each file changed, in a sentence. */
  readonly imports: readonly string[];
  readonly portfolios: readonly EveningPortfolio[];
  readonly warnings: readonly string[];
}

export function figuresOf({ outcome }: EveningPortfolio): EveningFigures | undefined {
  return outcome.ok ? outcome.value : undefined;
}

export function isBreached(portfolio: EveningPortfolio): boolean {
  return breachesOf(figuresOf(portfolio)?.limits ?? []).length > 0;
}

function statusOf({ outcome }: EveningPortfolio): string {
  if (!outcome.ok) return `Failed. ${describeProblem(outcome.problem)}`;
  const { limits } = outcome.value;
  const named = (status: LimitCheck['status'], label: string): string[] => {
    const found = limits.filter((check) => check.status === status).map(({ limit }) => describeLimit(limit));
    return found.length > 0 ? [`${label}: ${found.join('; ')}`] : [];
  };
  const news = [...named('breached', 'Breached'), ...named('unmeasured', 'Not measured'), ...named('near', 'Near')];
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
];

/** The portfolios that an evening run covers unless it is told which. */
export function usualPortfolios(portfolios: readonly PortfolioSummary[]): string[] {
  const held = portfolios.filter(({ count }) => count > 0);
  const real = held.filter(({ simulated }) => !simulated);
  return (real.length > 0 ? real : held).map(({ name }) => name);
}
