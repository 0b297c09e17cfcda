import type { ImportOptions } from '../../shared/domain/imports/options.ts';
import type { Spelling } from '../../shared/domain/imports/spelling.ts';
import type { Progress } from '../../shared/domain/progress.ts';
import type { Budget } from './budget.ts';
import { impliedHeader } from './implied-header.ts';
import { Notes } from './notes.ts';
import { firstRows, type Row, type Sheet } from './sheet.ts';
import { TableReader } from './table-reader.ts';
import type { Table } from './values.ts';

export interface ReadingContext {
  readonly options: ImportOptions;
  /** Whether a symbol is that of a market. */
  readonly isRoot: (symbol: string) => boolean;
  readonly budget: Budget;
  readonly progress: Progress;
}

/** Enough to get past any title, and to see what the columns hold. */
const HEAD_ROWS = 80;

/** A sheet as a layout sees it. */
export class SheetReader {
  readonly sheet: Sheet;
  readonly context: ReadingContext;
  readonly head: readonly Row[];
  readonly notes = new Notes();
  /** As it was given or worked out. */
  spelling: Spelling = {};
  /** The header of the table that was read. */
  header: Row | undefined;

  constructor(sheet: Sheet, context: ReadingContext) {
    this.sheet = sheet;
    this.context = context;
    const rows = firstRows(sheet, HEAD_ROWS);
    const implied = impliedHeader(rows);
    this.head = implied ? [implied, ...rows] : rows;
  }

  /** The first rows under a header. */
  sample(header: Row): Row[] {
    return this.head.filter(({ number }) => number > header.number);
  }

  /** The text around a table: the sheet's name, the rows down to the header, and the file's name. */
  captions(header = this.header): string[] {
    const rows = this.head.filter(({ number }) => number <= (header?.number ?? 0));
    const lines = rows.map(({ cells }) => cells.join(', ').slice(0, 300));
    return [this.sheet.tab ?? '', ...lines, this.sheet.fileName.replace(/\.\w+$/, '')];
  }

  table(columns: Omit<Table, 'sheet'>): TableReader {
    const table = new TableReader(this, { ...columns, sheet: this.sheet });
    this.spelling = table.spelling;
    this.header = columns.header;
    return table;
  }
}
