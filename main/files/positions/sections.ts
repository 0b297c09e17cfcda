import { Failure, required } from '../../../shared/domain/errors.ts';
import { COUNT, formatNumber } from '../../../shared/domain/format.ts';
import { MAX_POSITIONS } from '../../../shared/domain/positions.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import { filledCells, likelyHeader } from '../mapping.ts';
import { firstRows, sheetLabel, textAt, type Row, type Sheet } from '../sheet.ts';
import type { PositionChoices } from './columns.ts';
import { isHeader, isLikeHeader } from './headings.ts';

// A broker's statement is many tables in one file, of which few are positions.

/** One table of a sheet. */
export interface Section {
  /** Its rows are this table's alone. */
  readonly sheet: Sheet;
  readonly title: string;
  readonly header: Row;
  readonly rows: readonly Row[];
}

const ROWS_ABOVE_HEADER = 50;
/** A statement has other rows besides its positions. */
const MOST_ROWS = 4 * MAX_POSITIONS;

const NOT_HELD = /^(?:closed|cancel+ed|rejected|expired|working)\b/i;
const NEITHER =
  /summary|performance|profit|dividend|accrual|transfer|corporate|order history|prior|mtm|net stock|change in|^equities|^forex/i;
const TRADES = /trade|fill|execution|transaction|order/i;
const HOLDINGS = /position|holding/i;

const hasValues = ({ cells }: Row): boolean => cells.some((cell) => /^[-+(]?[\d.,]+\)?$/.test(String(cell)));
const titleIn = (row: Row | undefined): string | undefined =>
  row && filledCells(row).length === 1 && !hasValues(row) ? String(filledCells(row)[0]) : undefined;

function allRows(sheet: Sheet, progress?: Progress): Row[] {
  const rows: Row[] = [];
  for (const row of sheet.rows(progress)) if (rows.push(row) > MOST_ROWS) throw tooManyPositions(sheet);
  return rows;
}

export function tooManyPositions(sheet: Sheet): Failure {
  const message = `${sheetLabel(sheet)} has over ${formatNumber(MAX_POSITIONS, COUNT)} positions.`;
  return new Failure('too-large', message, 'Split it, or net its trades.');
}

function sectionOf(sheet: Sheet, title: string, header: Row, rows: readonly Row[]): Section {
  return { sheet: { ...sheet, rows: () => rows }, title, header, rows };
}

/** Each row starts with its section's name, and then `Header`, `Data` or `Total`. */
function taggedSections(sheet: Sheet, rows: readonly Row[]): Section[] {
  const sections: Section[] = [];
  const open = new Map<string, Row[]>();
  for (const row of rows) {
    const [title, tag] = [textAt(row, 0), textAt(row, 1)];
    const untagged = { ...row, cells: ['', '', ...row.cells.slice(2)] };
    if (tag === 'Header') {
      const own: Row[] = [];
      open.set(title, own);
      sections.push(sectionOf({ ...sheet, isSection: true }, title, untagged, own));
    } else if (!/^(?:(?:Sub)?Total|Notes)$/.test(tag)) open.get(title)?.push(untagged);
  }
  return sections;
}

/** A table starts at each row of new headings, and at a title such as `Closed positions`. */
function titledSections(sheet: Sheet, rows: readonly Row[]): Section[] {
  const sections: Section[] = [];
  let own: Row[] = [];
  rows.forEach((row, i) => {
    const [last, before] = [sections.at(-1), rows[i - 1]];
    const title = titleIn(before);
    const isWords = !hasValues(row) && filledCells(row).length > 1;
    const isSetApart = title !== undefined && (before?.number ?? 0) > (rows[i - 2]?.number ?? 0) + 1;
    const startsTable =
      isWords && (isHeader(row) || (isSetApart && !/\d/.test(row.cells.join()) && filledCells(row).length > 2));
    if (startsTable && (title !== undefined || row.cells.join() !== last?.header.cells.join())) {
      if (title !== undefined && own.at(-1) === before) own.pop();
      sections.push(sectionOf(sheet, title ?? (sheet.isSection ? (sheet.tab ?? '') : ''), row, (own = [])));
    } else if (last && NOT_HELD.test(titleIn(row) ?? '')) {
      sections.push(sectionOf(sheet, titleIn(row) ?? '', last.header, (own = [])));
    } else own.push(row);
  });
  return sections;
}

export function headerOf(sheet: Sheet): Row | undefined {
  const rows = firstRows(sheet, ROWS_ABOVE_HEADER);
  return rows.find(isHeader) ?? rows.find(isLikeHeader);
}

/** The sheet's tables that have the headings of positions. */
function sectionsOf(sheet: Sheet, progress?: Progress): Section[] {
  const rows = allRows(sheet, progress);
  const isTagged = rows.slice(0, 3).some((row) => textAt(row, 1) === 'Header');
  const found = (isTagged ? taggedSections : titledSections)(sheet, rows).filter(({ header }) => isHeader(header));
  const header = found.length > 0 || isTagged || sheet.isSection ? undefined : headerOf(sheet);
  return header
    ? [
        sectionOf(
          sheet,
          '',
          header,
          rows.filter(({ number }) => number > header.number),
        ),
      ]
    : found;
}

function holds({ title, sheet }: Section): 'positions' | 'trades' | undefined {
  if (NOT_HELD.test(title) || NEITHER.test(title)) return undefined;
  if (HOLDINGS.test(title)) return 'positions';
  if (TRADES.test(title)) return 'trades';
  return sheet.isSection ? undefined : 'positions';
}

export class WhichSheet extends Failure {
  readonly sheets: readonly string[];

  constructor(file: string, sheets: readonly string[]) {
    super('ambiguous', `${file} has positions on several sheets: ${sheets.join(', ')}.`, 'Say which, with --sheet.');
    this.sheets = sheets;
  }
}

export const titlesOf = (sections: readonly Section[]): string[] => [...new Set(sections.map(({ title }) => title))];

/** Open positions if there are any, and otherwise trades: both together would count each twice. */
function chooseSections(all: readonly Section[], asTrades = false): Section[] {
  const filled = all.filter(({ rows }) => rows.length > 0);
  const [only, another] = filled;
  if (!only) return all.slice(0, 1);
  if (!another && !NOT_HELD.test(only.title)) return filled;
  const [positions = [], trades = []] = ['positions', 'trades'].map((kind) =>
    filled.filter((one) => holds(one) === kind),
  );
  if (positions.length > 0 && !(asTrades && trades.length > 0)) return positions;
  if (titlesOf(trades).length === 1) return trades;
  throw new WhichSheet(only.sheet.fileName, titlesOf(filled));
}

export interface Tables {
  /** At least one. */
  readonly chosen: readonly Section[];
  /** The titles of the statement's other tables of positions or trades. */
  readonly others: string[];
  /** Otherwise the header is the user's word, or a guess for the user to map. */
  readonly isRecognised: boolean;
}

/** The tables to read among a file's sheets, of which there is at least one. */
export function findTables(
  sheets: readonly Sheet[],
  { sheet: wanted, mapping, asTrades }: PositionChoices,
  progress?: Progress,
): Tables {
  const tabs = sheets.filter(({ tab }) => tab === wanted && tab !== undefined);
  const open = tabs.length > 0 ? tabs : sheets;
  const headed = open.filter((sheet) => open.length === 1 || sheet.isSection === true || headerOf(sheet));
  const [first = required(open[0]), second] = headed;
  if (second && !second.isSection)
    throw new WhichSheet(
      first.fileName,
      headed.flatMap(({ tab }) => tab ?? []),
    );
  const all = mapping?.headerRow === undefined ? headed.flatMap((sheet) => sectionsOf(sheet, progress)) : [];
  const titled = all.filter(({ title }) => title === wanted);
  if (wanted !== undefined && tabs.length + titled.length === 0)
    throw new Failure('invalid-input', `${first.fileName} has no sheet "${wanted}".`);
  const chosen = titled.length > 0 ? titled : chooseSections(all, asTrades);
  const others = titlesOf(all.filter((one) => one.rows.length > 0 && !chosen.includes(one)));
  if (chosen.length > 0) return { chosen, others, isRecognised: true };
  const [longest] = open
    .map((sheet) => ({ sheet, rows: allRows(sheet) }))
    .sort((a, b) => b.rows.length - a.rows.length);
  const { sheet, rows } = required(longest);
  const header = likelyHeader(sheet, mapping?.headerRow);
  return {
    chosen: [
      sectionOf(
        sheet,
        '',
        header,
        rows.filter(({ number }) => number > header.number),
      ),
    ],
    others,
    isRecognised: false,
  };
}
