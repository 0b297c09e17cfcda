import { z } from 'zod';
import { isoDate } from '../dates.ts';
import type { Outcome } from '../errors.ts';
import { LEDGER_KINDS } from '../ledger/entries.ts';
import type { Notice } from '../notices/index.ts';
import type { OfficialDay } from '../official/days.ts';
import { isMeasurable, portfolioName, type PortfolioSummary } from '../portfolios/portfolio.ts';
import { chosenFile } from '../references.ts';
import { breachesOf, type LimitCheck } from '../risk/limits.ts';
import type { RunHeader } from '../runs.ts';
import { REPORT_FORMATS, type ReportFile, type ReportFormat } from './reports.ts';

export const EVENING_FORMATS: readonly ReportFormat[] = ['pdf', 'xlsx'];
const MOST_FILES = 1000;

export const eveningRequest = z.object({
  /** A market is needed only for a file that does not name its own. */
  prices: z
    .array(z.object({ file: chosenFile, market: z.string().min(1).max(80).optional() }))
    .max(MOST_FILES)
    .default([]),
  /** Each is what its portfolio held from the day on. That portfolio is then reported on. */
  positions: z
    .array(z.object({ file: chosenFile, portfolio: portfolioName }))
    .max(MOST_FILES)
    .default([]),
  trades: z
    .array(z.object({ file: chosenFile, portfolio: portfolioName }))
    .max(MOST_FILES)
    .default([]),
  /** Why a day that is official already is being run again. When left out, what has changed is recorded. */
  reason: z.string().trim().min(1).max(2000).optional(),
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
  readonly pnl: number | null;
  readonly status: OfficialDay['status'];
  /** The run that was official for the day before this one. */
  readonly supersedes: number | null;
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
  readonly notices: readonly Notice[];
}

export function figuresOf({ outcome }: EveningPortfolio): EveningFigures | undefined {
  return outcome.ok ? outcome.value : undefined;
}

export function isBreached(portfolio: EveningPortfolio): boolean {
  return breachesOf(figuresOf(portfolio)?.limits ?? []).length > 0;
}

export const isProvisional = (portfolio: EveningPortfolio): boolean => figuresOf(portfolio)?.status === 'provisional';

/** What a file holds. A portfolio is left out when nothing says whose the positions or trades are. */
export const fileUse = z.object({
  kind: z.enum(['prices', ...LEDGER_KINDS]),
  market: z.string().optional(),
  portfolio: z.string().optional(),
});
export type FileUse = z.infer<typeof fileUse>;

/** The portfolios that an evening run covers unless it is told which. */
export function usualPortfolios(portfolios: readonly PortfolioSummary[]): string[] {
  const held = portfolios.filter(isMeasurable);
  const real = held.filter(({ simulated }) => !simulated);
  return (real.length > 0 ? real : held).map(({ name }) => name);
}
