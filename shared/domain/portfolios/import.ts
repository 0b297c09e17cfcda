import { z } from 'zod';
import { isoDate, type IsoDate } from '../dates.ts';
import type { Problem } from '../errors.ts';
import { COUNT, countOf, formatNumber } from '../format.ts';
import { mappingChoice, tableOrigin } from '../imports/mapping.ts';
import { spelling } from '../imports/spelling.ts';
import { describeCounts, type LedgerChanges } from '../ledger/entries.ts';
import type { Notice } from '../notices/index.ts';
import type { Position } from '../positions.ts';
import { portfolioName, type PortfolioSummary } from './portfolio.ts';

/** A table of positions, with the answers to whatever it leaves open. */
export const positionSource = z.object({
  from: tableOrigin,
  spelling: spelling.default({}),
  /** Which sheet of a workbook or section of a statement, when several hold positions. */
  sheet: z.string().max(255).optional(),
  mapping: mappingChoice,
});
export type PositionSource = z.infer<typeof positionSource>;

export const positionImport = positionSource.extend({
  name: portfolioName,
  /** Keeps the positions that the portfolio already has. */
  append: z.boolean().default(false),
  /** The date from which they were held. */
  asOf: isoDate.optional(),
  skipBadRows: z.boolean().default(false),
});
export type PositionImport = z.infer<typeof positionImport>;

export interface BadRow {
  /** As a spreadsheet numbers it. */
  readonly row: number;
  readonly problem: Problem;
}

/** A trade's id is its position's `reference`, beside its `tradeDate` and `tradePrice`. */
export interface PositionRow {
  readonly row: number;
  readonly position: Position;
  /** The price at which the position was closed out, in quoted units. */
  readonly closingPrice?: number;
}

/** A cancellation often gives no more than the trade's id. */
export interface CancelledRow {
  readonly row: number;
  readonly reference?: string;
  readonly tradeDate?: IsoDate;
}

/** What a table holds: the good rows, and one explanation for each bad one. */
export interface PositionsRead {
  readonly good: readonly PositionRow[];
  /** Rows whose status says that they were cancelled or never filled. They are not among the good ones. */
  readonly cancelled: readonly CancelledRow[];
  readonly bad: readonly BadRow[];
  /** What was taken for granted or passed over, and prices that look wrong. */
  readonly notices: readonly Notice[];
}

/** What has to be answered before a table can be read. */
export type OpenQuestion = { readonly message: string } & (
  | { readonly topic: 'dateOrder' | 'decimalMark' | 'columns' }
  | { readonly topic: 'sheet'; readonly sheets: readonly string[] }
);

export interface PositionsImported extends LedgerChanges {
  readonly asOf?: IsoDate;
  readonly portfolio: PortfolioSummary;
  readonly outcome: 'created' | 'replaced' | 'appended' | 'unchanged';
  readonly imported: number;
  /** How many positions the portfolio held before. */
  readonly before: number;
  readonly skipped: readonly BadRow[];
  readonly notices: readonly Notice[];
}

export function describeImport({
  portfolio,
  outcome,
  imported,
  before,
  skipped,
  asOf,
  counts,
}: PositionsImported): string {
  const [name, positions] = [`"${portfolio.name}"`, countOf(imported, 'position')];
  const sentence = {
    created: `Made ${name}, with ${positions}.`,
    replaced: `${name} now holds ${positions}, in place of the ${formatNumber(before, COUNT)} it had.`,
    appended: `Added ${positions} to ${name}.`,
    unchanged: `${name} already holds exactly these ${positions}.`,
  }[outcome];
  const dated = asOf && `From ${asOf}: ${describeCounts({ counts })}.`;
  return [sentence, dated, skipped.length > 0 && `Skipped ${countOf(skipped.length, 'bad row')}.`]
    .filter(Boolean)
    .join(' ');
}
