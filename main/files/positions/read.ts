import { Failure, problemOf, required, type Outcome } from '../../../shared/domain/errors.ts';
import { COUNT, formatNumber } from '../../../shared/domain/format.ts';
import type { Mapping } from '../../../shared/domain/imports/mapping.ts';
import type { Spelling } from '../../../shared/domain/imports/spelling.ts';
import { about, notice, ranked, type Notice } from '../../../shared/domain/notices/index.ts';
import { FIELD_LABELS, FIELDS, type PositionText } from '../../../shared/domain/portfolios/fields.ts';
import type { BadRow, CancelledRow, PositionRow, PositionsRead } from '../../../shared/domain/portfolios/import.ts';
import { MAX_POSITIONS, position, type Position } from '../../../shared/domain/positions.ts';
import { noProgress, type Progress } from '../../../shared/domain/progress.ts';
import { validated } from '../../../shared/domain/validation.ts';
import { filledCells, requireMapped, translator } from '../mapping.ts';
import { Question } from '../question.ts';
import { badInput, sheetLabel, type Row, type Sheet } from '../sheet.ts';
import { TableValues, type Table } from '../values.ts';
import { columnsOf, TYPED_COLUMNS, unmapped, type Columns, type PositionChoices } from './columns.ts';
import { Entry, withSymbols, type Catalogue, type SymbolCatalogue } from './entry.ts';
import { QUANTITIES, type ColumnName } from './headings.ts';
import { otherAssetIn } from './instrument.ts';
import { isTypeName } from './kinds.ts';
import { draftOf } from './position.ts';
import { checkRemarks } from './remarks.ts';
import { roundTrip } from './round-trips.ts';
import { findTables, titlesOf, tooManyPositions, type Section } from './sections.ts';
import { isCancelled, repeatsOthers } from './status.ts';
import { signOfSide } from './words.ts';

const ROWS_NAMED = 5;
const NUMBERS: readonly ColumnName[] = [
  ...QUANTITIES,
  ...([
    'strike',
    'tradePrice',
    'volatility',
    'premium',
    'secondVolatility',
    'correlation',
    'closingPrice',
    'exitPrice',
    'mark',
    'multiplier',
  ] as const),
];
const DATES: readonly ColumnName[] = ['expiry', 'tradeDate', 'exitDate', 'contract', 'secondContract'];
/** Statements fill these on every row, whatever it holds. */
const OFTEN_IDLE: readonly ColumnName[] = ['mark', 'multiplier'];
const SIDE_TITLE = /^(?:open )?(long|short|bought|sold|purchase|sale)s?(?: (?:positions?|futures|options|trades))?:?$/i;

function tableOf(sheet: Sheet, { header, places }: Columns): Table {
  const placesOf = (names: readonly ColumnName[]): number[] => names.flatMap((name) => places.get(name) ?? []);
  return { sheet, header, dateColumns: placesOf(DATES), numberColumns: placesOf(NUMBERS) };
}

function positionOf(entry: Entry, place: string): Position {
  const draft = draftOf(entry);
  let held: Position;
  try {
    held = validated(position, draft);
  } catch (error) {
    throw new Failure('invalid-input', place + problemOf(error).message);
  }
  const objection = entry.catalogue.objectionTo(held);
  if (objection) throw new Failure('invalid-input', place + objection);
  return held;
}

/** A total, a footnote, a title or the headings again. */
function isFurniture(row: Row, header: Row): boolean {
  const [first = '', ...others] = filledCells(row).map(String);
  if (
    /^(?:grand |sub-?|overall |account )?totals?\b/i.test(first) &&
    !others.some((text) => text.length > 1 && isTypeName(text))
  )
    return true;
  const isTitle = others.length === 0 && (/\p{L}{3}.*\s/u.test(first) || SIDE_TITLE.test(first));
  return isTitle || row.cells.join() === header.cells.join();
}

function rowsText(rows: readonly number[]): string {
  const more = rows.length > ROWS_NAMED ? ` and ${formatNumber(rows.length - ROWS_NAMED, COUNT)} more` : '';
  return `${rows.length > 1 ? 'Rows' : 'Row'} ${rows.slice(0, ROWS_NAMED).join(', ')}${more}`;
}

/** The rows that may be positions, in the user's words. */
export function bodyOf({ header, rows }: Section, mapping?: Mapping): Row[] {
  return rows.filter((row) => !isFurniture(row, header)).map(translator(header, mapping));
}

/** Gathers the rows of one or more tables. A bad row leaves the others to be read. */
class Gathering {
  readonly good: PositionRow[] = [];
  readonly cancelled: CancelledRow[] = [];
  readonly bad: BadRow[] = [];
  private readonly ofTables: Notice[] = [];
  private readonly ofRows = new Map<string, { one: Notice; rows: number[] }>();
  private readonly otherAssets: string[] = [];

  private readEntry(entry: Entry, row: number, place: string): Notice[] {
    if (repeatsOthers(entry)) return [notice('repeated-detail', {})];
    const asset = otherAssetIn(entry);
    if (asset !== undefined) {
      this.otherAssets.push(asset);
      return [];
    }
    if (isCancelled(entry)) {
      this.cancelled.push({
        row,
        reference: entry.label('reference') || undefined,
        tradeDate: entry.date('tradeDate'),
      });
      return [notice('cancelled-trade', {})];
    }
    const held = positionOf(entry, `${place}: `);
    checkRemarks(entry, held);
    const pair = roundTrip(entry, held);
    if (pair) {
      this.good.push(...pair.map((position) => ({ row, position })));
      entry.notices.push(notice('round-trip', {}));
    } else this.good.push({ row, position: held, closingPrice: entry.number('closingPrice') });
    for (const name of OFTEN_IDLE) entry.filled(name);
    const unused = entry.unread().map((heading) => notice('unused-cell', { heading, type: held.type }));
    return [...entry.notices, ...unused, entry.catalogue.doubtAbout(held) ?? []].flat();
  }

  private note(row: number, notices: readonly Notice[]): void {
    for (const one of ranked(notices)) {
      const key = JSON.stringify(one);
      if (!this.ofRows.get(key)?.rows.push(row)) this.ofRows.set(key, { one, rows: [row] });
    }
  }

  read(
    section: Section,
    catalogue: SymbolCatalogue,
    spelling: Spelling,
    choices: PositionChoices,
    progress: Progress,
  ): void {
    const { sheet, header, rows } = section;
    const columns = columnsOf(section, bodyOf(section, choices.mapping), catalogue, choices);
    const values = new TableValues(tableOf(sheet, columns), spelling, progress);
    const translated = translator(header, choices.mapping);
    const sideIn = (title: string): number | undefined => signOfSide(SIDE_TITLE.exec(title)?.[1] ?? '');
    let side = sideIn(section.title);
    this.ofTables.push(...columns.notices);
    for (const [i, row] of rows.entries()) {
      if (i % 1000 === 0) progress(i / rows.length);
      if (isFurniture(row, header)) {
        if (filledCells(row).length === 1) side = sideIn(filledCells(row).join()) ?? side;
        this.note(row.number, [notice('not-a-position', {})]);
        continue;
      }
      if (this.good.length + this.bad.length >= MAX_POSITIONS) throw tooManyPositions(sheet);
      const place = `${sheetLabel(sheet)}, row ${row.number}`;
      try {
        if (row.cells.slice(header.cells.length).some((cell) => cell !== ''))
          throw badInput(
            place,
            'it has more cells than there are headings.',
            'Put quotes around any cell that holds a comma.',
          );
        this.note(
          row.number,
          this.readEntry(new Entry(translated(row), columns, values, catalogue, side), row.number, place),
        );
      } catch (error) {
        if (!(error instanceof Failure) || error instanceof Question || error.code === 'cancelled') throw error;
        this.bad.push({ row: row.number, problem: problemOf(error) });
      }
    }
  }

  get notices(): Notice[] {
    const { otherAssets } = this;
    return [
      ...this.ofTables,
      ...(otherAssets.length > 0
        ? [notice('other-assets', { count: otherAssets.length, kinds: [...new Set(otherAssets)].slice(0, 20) })]
        : []),
      ...[...this.ofRows.values()].flatMap(({ one, rows }) => about(rowsText(rows), [one])),
    ];
  }
}

/** The positions of a file's sheets. A `Question` about a whole table is thrown. */
export function readPositions(
  sheets: readonly Sheet[],
  known: Catalogue,
  spelling: Spelling = {},
  choices: PositionChoices = {},
  progress = noProgress,
): PositionsRead {
  const { chosen, others, isRecognised } = findTables(sheets, choices, progress);
  const { sheet } = required(chosen[0]);
  if (choices.mapping)
    requireMapped(
      sheet,
      chosen.map(({ header }) => header),
      choices.mapping,
    );
  else if (!isRecognised) throw unmapped(sheetLabel(sheet), 'no row names the columns of positions.');
  const [gathering, catalogue] = [new Gathering(), withSymbols(known)];
  for (const section of chosen) gathering.read(section, catalogue, spelling, choices, progress);
  const { good, cancelled, bad } = gathering;
  const notices = [
    ...(sheet.guess ? [notice('encoding-guessed', { file: sheet.fileName, ...sheet.guess })] : []),
    ...(others.length > 0 ? [notice('sections-left-out', { read: titlesOf(chosen), others })] : []),
    ...gathering.notices,
  ];
  return { good, cancelled, bad, notices: ranked(notices) };
}

/** A typed entry has no file or row, so its errors name just the field. */
class TypedValues extends TableValues {
  override place(_: Row, column: number): string {
    return Object.values(FIELD_LABELS)[column] ?? '';
  }
}

/** A position from a form or a row of the grid. Its numbers have decimal points. */
export function readTypedPosition(text: PositionText, known: Catalogue): Outcome<Position> {
  const row = { number: 2, cells: FIELDS.map((field) => text[field]?.trim() ?? '') };
  const sheet = { fileName: 'This position', rows: () => [row] };
  const values = new TypedValues(tableOf(sheet, TYPED_COLUMNS), { decimalMark: 'point' });
  try {
    return { ok: true, value: positionOf(new Entry(row, TYPED_COLUMNS, values, withSymbols(known)), '') };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const remedy = error instanceof Question ? 'Write dates like 2024-06-28.' : error.remedy || undefined;
    return { ok: false, problem: { ...problemOf(error), remedy } };
  }
}
