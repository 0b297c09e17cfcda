import type { ChartSpec } from '../../../shared/contract/chart-spec.ts';
import { COUNT, formatNumber, NO_VALUE } from '../../../shared/domain/format.ts';
import type { Notice } from '../../../shared/domain/notices/index.ts';
import { THEMES } from '../../../shared/views/theme.ts';
import { charts } from '../document.ts';
import type { Block, Headline, Report, Section, Table, TableColumn } from '../document.ts';

/** The colours of a report, which is always dark on white. */
export const PAPER = { ...THEMES.light, alertTint: '#fdf0e7' } as const;

/** A file, and what the user should know about it. */
export interface Written {
  readonly content: Buffer;
  readonly notices: readonly Notice[];
}

export type Writer = (report: Report) => Promise<Written>;

export function headlineText({ value, format }: Headline): string {
  return typeof value === 'number' ? formatNumber(value, format ?? COUNT) : (value ?? NO_VALUE);
}

/** In letters. Longer names would leave little of half a page for their bars. */
const LONGEST_NAME_AT_HALF_WIDTH = 32;

const hasLongNames = ({ y }: ChartSpec): boolean =>
  y.kind === 'category' && y.categories.some((name) => name.length > LONGEST_NAME_AT_HALF_WIDTH);

function pageTable({ columns, rows, ...table }: Table): Table {
  const isShown = (_: unknown, at: number): boolean => !columns[at]?.isForWorkbook;
  return {
    ...table,
    columns: columns.filter(isShown).map((column) => ({ ...column, header: column.label ?? column.header })),
    rows: rows.map((cells) => cells.filter(isShown)),
  };
}

function onPage(block: Block): Block[] {
  if (block.kind === 'charts' && block.charts.some(hasLongNames)) return block.charts.map((chart) => charts(chart));
  if (block.kind !== 'table') return [block];
  return block.shownRows === 0 ? [] : [pageTable(block)];
}

/** What goes on a page: not the tables that are empty or for the workbook alone, nor the sections left bare. */
export function pageSections(report: Report): Section[] {
  return report.sections
    .map((section) => ({ ...section, blocks: section.blocks.flatMap(onPage) }))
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
