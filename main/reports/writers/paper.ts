import { COUNT, formatNumber, NO_VALUE } from '../../../shared/format.ts';
import { THEMES } from '../../../shared/theme.ts';
import type { Block, Headline, Report, Section, Table, TableColumn } from '../document.ts';

/** The colours of a report, which is always dark on white. */
export const PAPER = { ...THEMES.light, alertTint: '#fdf0e7' } as const;

/** A file, and what the user should know about it. */
export interface Written {
  readonly content: Buffer;
  readonly warnings: readonly string[];
}

export type Writer = (report: Report) => Promise<Written>;

export function headlineText({ value, format }: Headline): string {
  return typeof value === 'number' ? formatNumber(value, format ?? COUNT) : (value ?? NO_VALUE);
}

/** What goes on a page: not the tables that are empty or for the workbook alone, nor the sections left bare. */
export function pageSections(report: Report): Section[] {
  const isShown = (block: Block): boolean => block.kind !== 'table' || block.shownRows > 0;
  return report.sections
    .map((section) => ({ ...section, blocks: section.blocks.filter(isShown) }))
    .filter((section) => section.blocks.length > 0);
}

export function omissionNote({ rows, shownRows }: Table): string | undefined {
  if (shownRows === rows.length) return undefined;
  return `The first ${shownRows} of ${formatNumber(rows.length, COUNT)} rows. The Excel workbook has them all.`;
}

/** Runs of neighbouring columns under one heading, or under none. Empty when no column has a group. */
export function groupSpans(columns: readonly TableColumn[]): { group?: string; from: number; span: number }[] {
  if (columns.every(({ group }) => group === undefined)) return [];
  const starts = [...columns.keys()].filter((i) => i === 0 || columns[i]?.group !== columns[i - 1]?.group);
  return starts.map((from, i) => ({
    group: columns[from]?.group,
    from,
    span: (starts[i + 1] ?? columns.length) - from,
  }));
}
