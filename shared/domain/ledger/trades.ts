import { z } from 'zod';
import { countOf } from '../format.ts';
import type { Noticed } from '../notices/index.ts';
import { positionSource, type BadRow } from '../portfolios/import.ts';
import { portfolioName, type PortfolioSummary } from '../portfolios/portfolio.ts';
import { describeCounts, type LedgerChanges } from './entries.ts';

export const tradeImport = positionSource.extend({
  name: portfolioName,
  skipBadRows: z.boolean().default(false),
  /** Applies a file that was imported before, which undoes any later amendments to its trades. */
  again: z.boolean().default(false),
});
export type TradeImport = z.infer<typeof tradeImport>;

export interface TradesImported extends LedgerChanges, Noticed {
  readonly portfolio: PortfolioSummary;
  /** Rows that repeat what the ledger has. */
  readonly unchanged: number;
  readonly skipped: readonly BadRow[];
}

export function describeTrades(imported: TradesImported): string {
  const skipped = imported.skipped.length > 0 ? ` Skipped ${countOf(imported.skipped.length, 'bad row')}.` : '';
  return `Trades of "${imported.portfolio.name}": ${describeCounts(imported)}.${skipped}`;
}
