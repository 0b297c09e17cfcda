import type { ImportRequest } from '../../../shared/contract/imports.ts';
import { memoised } from '../../../shared/domain/cache.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { countOf } from '../../../shared/domain/format.ts';
import type { Mapping } from '../../../shared/domain/imports/mapping.ts';
import type { ImportOptions, Units } from '../../../shared/domain/imports/options.ts';
import { spelling } from '../../../shared/domain/imports/spelling.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import type { ChosenFile } from '../../../shared/domain/references.ts';
import { Budget } from '../../files/budget.ts';
import { expandFolders, isClutter } from '../../files/folders.ts';
import { mappedPrices, priceHeader } from '../../files/mapped-prices.ts';
import { requireMapped } from '../../files/mapping.ts';
import { openSheets, type FileOnDisk } from '../../files/open.ts';
import { hasPrices, isNamedAsTable, readFiles, type FilesRead } from '../../files/read-files.ts';
import { firstRows, type Row, type Sheet } from '../../files/sheet.ts';
import type { Db } from '../../store/database.ts';
import { findMarket } from '../../store/markets.ts';
import type { Context } from '../context.ts';
import { recallChoices, shapeOf, type Shape } from './remembered.ts';
import { findMapping } from './saved-mappings.ts';

const TOP_ROWS = 12;

/** The files of a request, and the choices that apply to them. */
export interface Batch {
  /** What the list of imports calls it. */
  readonly name: string;
  readonly files: readonly FileOnDisk[];
  readonly expiries: FileOnDisk | undefined;
  /** The first table speaks for all, and is opened only once. */
  readonly opened: ReadonlyMap<FileOnDisk, readonly Sheet[]>;
  readonly top: readonly Row[];
  readonly shape: Shape;
  /** The remembered choices that are among `options`. */
  readonly recalled: ImportOptions;
  readonly usualUnits: Units | undefined;
  readonly options: ImportOptions;
  /** It holds for each file that has its columns. */
  readonly mapping: Mapping | undefined;
  readonly savedMapping: string | undefined;
}

function unopposed(remembered: ImportOptions, given: ImportOptions): ImportOptions {
  const keys = Object.entries<unknown>(given).flatMap(([key, value]) => (value === undefined ? [] : key));
  // Products that were chosen for one market do not suit another.
  if (given.market ?? given.products) keys.push('market', 'products');
  return Object.fromEntries(Object.entries(remembered).filter(([key]) => !keys.includes(key)));
}

export async function openBatch({ db, pathOf }: Context, request: ImportRequest): Promise<Batch> {
  const onDisk = (file: ChosenFile): FileOnDisk => ({ path: pathOf(file), name: file.name });
  const found = expandFolders(request.files.map(onDisk));
  const files = found.length > 1 ? found.filter(({ name }) => !isClutter(name)) : found;
  const [firstChosen, ...others] = request.files.map(({ name }) => name);
  const first = files.find(isNamedAsTable) ?? files[0];
  if (!first) throw new Failure('invalid-input', `There are no files in ${firstChosen ?? 'the request'}.`);

  const given = request.options ?? {};
  const choice = { kind: 'prices', spelling: spelling.parse(given), mapping: given.mapping } as const;
  const mapped = await findMapping(db, choice, (encoding) => openSheets(first, encoding));
  const { sheets, mapping, saved } = mapped;
  const filled = sheets.filter((sheet) => firstRows(sheet, 1).length > 0);
  if (mapping && filled[0])
    requireMapped(
      filled[0],
      filled.map((sheet) => priceHeader(sheet, mapping)),
      mapping,
    );
  const stated = { ...given, ...mapped.spelling };
  const top = sheets.slice(0, 1).flatMap((sheet) => firstRows(sheet, TOP_ROWS));
  const shape = shapeOf(first.name, sheets[0]?.delimiter, top);
  const { units: usualUnits, ...remembered } = recallChoices(db, shape);
  const recalled = request.recall === false ? {} : unopposed(remembered, stated);
  const expiries = request.expiries && onDisk(request.expiries);
  return {
    name: others.length > 0 ? `${firstChosen ?? ''} and ${countOf(others.length, 'more file')}` : (firstChosen ?? ''),
    files: expiries ? [...files, expiries] : files,
    expiries,
    opened: new Map([[first, sheets]]),
    top,
    shape,
    recalled,
    usualUnits,
    options: { ...stated, ...recalled },
    mapping,
    savedMapping: saved?.name,
  };
}

export async function readBatch(
  db: Db,
  { files, expiries, opened, options, mapping, savedMapping }: Batch,
  progress: Progress,
): Promise<FilesRead> {
  const isRoot = memoised(
    (symbol: string) => symbol === options.market?.toUpperCase() || findMarket(db, symbol) !== undefined,
  );
  async function open(file: FileOnDisk): Promise<readonly Sheet[]> {
    const sheets = opened.get(file) ?? (await openSheets(file, options.encoding));
    return mapping && file !== expiries ? sheets.map((sheet) => mappedPrices(sheet, mapping)) : sheets;
  }
  const read = await readFiles(files, open, {
    options,
    isRoot,
    budget: new Budget(),
    progress,
  });
  const tables = read.readings.filter(({ file }) => file === expiries).flatMap(({ series }) => series);
  if (expiries && (tables.length === 0 || tables.some(hasPrices))) {
    throw new Failure(
      'invalid-input',
      `${expiries.name} is not a table of expiries.`,
      'Give it two columns, contract and expiry.',
    );
  }
  for (const { notes } of read.readings) read.notes.add(notes);
  if (savedMapping) read.notes.warn('saved-mapping', { name: savedMapping });
  return read;
}
