import { Failure } from '../../shared/domain/errors.ts';
import type { Findings } from '../../shared/domain/imports/report.ts';
import type { Spelling } from '../../shared/domain/imports/spelling.ts';
import type { SubjectsOf } from '../../shared/domain/notices/index.ts';
import { partOf } from '../../shared/domain/progress.ts';
import { lastDayOf } from '../quant/market/daily-series.ts';
import { readingOn } from './contract-names.ts';
import { LAYOUTS } from './layouts/index.ts';
import type { Contents, NamedSeries } from './layouts/layout.ts';
import { Notes } from './notes.ts';
import { sizeOf, type FileOnDisk } from './open.ts';
import { Question } from './question.ts';
import { SheetReader, type ReadingContext } from './sheet-reader.ts';
import { quoted, sheetLabel, type Sheet } from './sheet.ts';

/** What one sheet holds. */
export interface Reading extends Required<Contents> {
  readonly file: FileOnDisk;
  readonly label: string;
  /** The text around its table, which may name the market. */
  readonly captions: readonly string[];
  readonly spelling: Spelling;
  readonly notes: Notes;
}

export interface FilesRead {
  readonly readings: Reading[];
  readonly tabs: Findings['sheets'][number][];
  readonly notes: Notes;
}

const NOT_SETTLEMENTS = /ratio\b|adjust|\badj\b|panama|volume|open.?int|^(?:oi|open|high|low|returns?)$/i;

export const isNamedAsTable = ({ name }: FileOnDisk): boolean => /\.(?:csv|tsv|xls[xmb]?|ods)$/i.test(name);
export const hasPrices = ({ prices }: NamedSeries): boolean => prices.values.length > 0;

function withOneName(series: NamedSeries): NamedSeries {
  const { name, expiry, prices } = series;
  return name.kind === 'month' && name.otherwise
    ? { ...series, name: readingOn(name, expiry ?? lastDayOf(prices)) }
    : series;
}

function readSheet(file: FileOnDisk, sheet: Sheet, context: ReadingContext): Reading | undefined {
  const reader = new SheetReader(sheet, context);
  for (const layout of LAYOUTS) {
    const contents = layout(reader);
    if (!contents) continue;
    const { spelling, notes } = reader;
    const series = (contents.series ?? []).filter((one) => hasPrices(one) || one.expiry !== undefined).map(withOneName);
    if (sheet.guess) notes.warn('price-encoding-guessed', { file: file.name, ...sheet.guess });
    return {
      priorSeries: [],
      zeroCurves: [],
      smiles: [],
      exchangeHistories: [],
      ...contents,
      series,
      file,
      label: sheetLabel(sheet),
      captions: reader.captions(),
      spelling,
      notes,
    };
  }
  return undefined;
}

function unrecognised(file: FileOnDisk): Failure {
  return new Question(
    'columns',
    `${file.name} has no table of prices, expiries or rates that can be recognised.`,
    'Head its columns date, contract and settle; or date and then a contract or nearby each, as in CLZ24 or CL1. Or map them with --map.',
    'invalid-input',
  );
}

/** Why a sheet is better left out, unless the user asks for it. */
function objection(
  tab: string,
  reading: Reading,
  others: readonly Reading[],
): SubjectsOf<'sheet-left-out'>['reason'] | undefined {
  if (NOT_SETTLEMENTS.test(tab)) return 'not-settlements';
  const named = new Set(
    others.flatMap(({ series }) =>
      series.filter((one) => one.name.kind === 'month' && hasPrices(one)).map(({ name }) => name.root),
    ),
  );
  const isRepeat =
    reading.series.length > 0 && reading.series.every(({ name }) => name.kind === 'nearby' && named.has(name.root));
  return isRepeat ? 'repeats-contracts' : undefined;
}

function readWorkbook(file: FileOnDisk, sheets: readonly Sheet[], context: ReadingContext, result: FilesRead): void {
  const wanted = context.options.sheets?.map((name) => name.toLowerCase());
  const outcomes = sheets.map((sheet, i) => {
    const tab = sheet.tab ?? '';
    const isWanted = wanted?.includes(tab.toLowerCase());
    context.progress(i / sheets.length);
    try {
      return { tab, isWanted, reading: readSheet(file, sheet, context) };
    } catch (error) {
      // A fault in a sheet that would be left out anyway is no reason to stop.
      const isMoot =
        isWanted === undefined
          ? NOT_SETTLEMENTS.test(tab) || (error instanceof Question && error.topic === 'date')
          : !isWanted;
      if (!(error instanceof Failure) || error.code === 'cancelled' || !isMoot) throw error;
      return { tab, isWanted, failure: error };
    }
  });
  const readings = outcomes.flatMap(({ reading }) => reading ?? []);
  if (readings.length === 0) throw outcomes.find(({ failure }) => failure)?.failure ?? unrecognised(file);
  const ignored: string[] = [];
  for (const { tab, isWanted, reading } of outcomes) {
    if (!reading) {
      if (isWanted !== false) ignored.push(tab);
      continue;
    }
    const reason = isWanted === undefined ? objection(tab, reading, readings) : undefined;
    const chosen = isWanted ?? reason === undefined;
    result.tabs.push({ name: tab, chosen });
    if (chosen) result.readings.push(reading);
    if (reason) result.notes.warn('sheet-left-out', { sheet: reading.label, reason });
  }
  if (ignored.length > 0) result.notes.warn('unread-sheets', { file: file.name, tabs: ignored });
}

function readFile(file: FileOnDisk, sheets: readonly Sheet[], context: ReadingContext, result: FilesRead): void {
  const filled = sheets.filter((sheet) => !sheet.rows()[Symbol.iterator]().next().done);
  const [only, second] = filled;
  if (second) return readWorkbook(file, filled, context, result);
  if (!only) return result.notes.warn('empty-file', { file: file.name });
  const reading = readSheet(file, only, context);
  if (!reading) throw unrecognised(file);
  const { series, zeroCurves, smiles, exchangeHistories } = reading;
  if ([series, zeroCurves, smiles, exchangeHistories].every(({ length }) => length === 0))
    result.notes.warn('bare-headings', { file: file.name });
  result.readings.push(reading);
}

/** A folder often holds a read-me or a picture too. Among several files, one not named as a table need not be one. */
function isStray(file: FileOnDisk, error: unknown): boolean {
  return (
    !isNamedAsTable(file) &&
    error instanceof Failure &&
    !/, row \d/.test(error.message) &&
    error.code === 'invalid-input'
  );
}

export async function readFiles(
  files: readonly FileOnDisk[],
  open: (file: FileOnDisk) => Promise<readonly Sheet[]>,
  context: ReadingContext,
): Promise<FilesRead> {
  const result: FilesRead = { readings: [], tabs: [], notes: new Notes() };
  const sizes = files.map(sizeOf);
  const total = sizes.reduce((sum, size) => sum + size, 1);
  let done = 0;
  for (const [i, file] of files.entries()) {
    const progress = partOf(context.progress, done / total, (done += sizes[i] ?? 0) / total, `Reading ${file.name}`);
    progress(0);
    try {
      readFile(file, await open(file), { ...context, progress }, result);
    } catch (error) {
      if (files.length === 1 || !isStray(file, error)) throw error;
      result.notes.warn('stray-file', { file: file.name });
    }
  }
  const tabs = result.tabs.map(({ name }) => name.toLowerCase());
  const absent = context.options.sheets?.find((name) => tabs.length > 0 && !tabs.includes(name.toLowerCase()));
  if (absent === undefined) return result;
  const names = result.tabs.map(({ name }) => quoted(name)).join(', ');
  throw new Failure(
    'not-found',
    `There is no sheet ${quoted(absent)} with anything to import.`,
    `Choose from ${names}.`,
  );
}
