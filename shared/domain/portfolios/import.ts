import { z } from 'zod';
import type { Problem } from '../errors.ts';
import { COUNT, countOf, formatNumber } from '../format.ts';
import { spelling } from '../imports/spelling.ts';
import type { Position } from '../positions.ts';
import { chosenFile } from '../references.ts';
import { portfolioName, type PortfolioSummary } from './portfolio.ts';

const MAX_PASTED_CHARACTERS = 20_000_000;

/** A table of positions, with the answers to whatever it leaves open. */
export const positionSource = z.object({
  from: z.union([z.object({ file: chosenFile }), z.object({ text: z.string().max(MAX_PASTED_CHARACTERS) })]),
  spelling: spelling.default({}),
  /** Which sheet of a workbook, when several hold positions. */
  sheet: z.string().max(255).optional(),
});
export type PositionSource = z.infer<typeof positionSource>;

export const positionImport = positionSource.extend({
  name: portfolioName,
  /** Keeps the positions that the portfolio already has. */
  append: z.boolean().default(false),
  skipBadRows: z.boolean().default(false),
});
export type PositionImport = z.infer<typeof positionImport>;

export interface BadRow {
  /** As a spreadsheet numbers it. */
  readonly row: number;
  readonly problem: Problem;
}

/** What a table holds: the good rows, and one explanation for each bad one. */
export interface PositionsRead {
  readonly good: readonly { readonly row: number; readonly position: Position }[];
  readonly bad: readonly BadRow[];
  /** What was taken for granted or passed over, and prices that look wrong. */
  readonly warnings: readonly string[];
}

/** What has to be answered before a table can be read. */
export type OpenQuestion = { readonly message: string } & (
  { readonly topic: 'dateOrder' | 'decimalMark' } | { readonly topic: 'sheet'; readonly sheets: readonly string[] }
);

export interface PositionsImported {
  readonly portfolio: PortfolioSummary;
  readonly outcome: 'created' | 'replaced' | 'appended' | 'unchanged';
  readonly imported: number;
  /** How many positions the portfolio held before. */
  readonly before: number;
  readonly skipped: readonly BadRow[];
  readonly warnings: readonly string[];
}

export function describeImport({ portfolio, outcome, imported, before, skipped }: PositionsImported): string {
  const [name, positions] = [`"${portfolio.name}"`, countOf(imported, 'position')];
  const sentence = {
    created: `Made ${name}, with ${positions}.`,
    replaced: `${name} now holds ${positions}, in place of the ${formatNumber(before, COUNT)} it had.`,
    appended: `Added ${positions} to ${name}.`,
    unchanged: `${name} already holds exactly these ${positions}.`,
  }[outcome];
  return skipped.length > 0 ? `${sentence} Skipped ${countOf(skipped.length, 'bad row')}.` : sentence;
}
