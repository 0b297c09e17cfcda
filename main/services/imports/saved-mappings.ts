import { z } from 'zod';
import { memoised } from '../../../shared/domain/cache.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { savedMapping } from '../../../shared/domain/imports/mapping.ts';
import type { MappedTable, Mapping, SavedMapping, TableKind } from '../../../shared/domain/imports/mapping.ts';
import type { Encoding, Spelling } from '../../../shared/domain/imports/spelling.ts';
import { textSheet } from '../../files/delimited.ts';
import { likelyHeader } from '../../files/mapping.ts';
import { openSheets } from '../../files/open.ts';
import { firstRows, quoted, type Row, type Sheet } from '../../files/sheet.ts';
import type { Db } from '../../store/database.ts';
import { setting } from '../../store/settings.ts';
import type { Context } from '../context.ts';
import { lastingWords } from './remembered.ts';

export const savedMappings = setting('imports.mappings', z.array(savedMapping), []);

const ROWS_SEARCHED = 200;

export const isNamed =
  (name: string) =>
  (saved: SavedMapping): boolean =>
    saved.name.toLowerCase() === name.toLowerCase();

/** Headings may change places. A table with none is known by its width and its file's name, less any date. */
export function signatureOf({ fileName }: Sheet, header: Row): string {
  if (header.number === 0) return JSON.stringify([header.cells.length, lastingWords(fileName)]);
  return JSON.stringify(
    header.cells
      .map((cell) => String(cell).toLowerCase())
      .filter(Boolean)
      .sort(),
  );
}

/** The mapping as it applies to these sheets, if one of them has its headings, in whichever row. */
function fitted({ mapping, signature }: SavedMapping, sheets: readonly Sheet[]): Mapping | undefined {
  for (const sheet of sheets) {
    const rows =
      mapping.headerRow === 0 ? [likelyHeader(sheet, 0)] : [likelyHeader(sheet), ...firstRows(sheet, ROWS_SEARCHED)];
    // A statement's rows start with two tags, which are no headings.
    const header = rows.find(
      (row) =>
        signatureOf(sheet, row.cells[1] === 'Header' ? { ...row, cells: row.cells.slice(2) } : row) === signature,
    );
    if (header) return mapping.headerRow === undefined ? mapping : { ...mapping, headerRow: header.number };
  }
  return undefined;
}

export function mappingNamed(db: Db, name: string, kind?: TableKind): SavedMapping {
  const all = savedMappings.read(db).filter((one) => one.kind === (kind ?? one.kind));
  const found = all.find(isNamed(name));
  if (found) return found;
  const remedy = all.length > 0 ? `Choose one of ${all.map((one) => quoted(one.name)).join(', ')}.` : undefined;
  throw new Failure('not-found', `There is no saved mapping "${name}"${kind ? ` for ${kind}` : ''}.`, remedy);
}

export interface Mapped {
  readonly sheets: readonly Sheet[];
  readonly mapping: Mapping | undefined;
  /** As it was given, with what the saved mapping adds. */
  readonly spelling: Spelling;
  readonly saved: SavedMapping | undefined;
}

/** The mapping that applies to a file: the given one, the named one, or the latest saved that fits. */
export async function findMapping(
  db: Db,
  { kind, spelling, mapping }: Pick<MappedTable, 'kind' | 'spelling' | 'mapping'>,
  openIn: (encoding?: Encoding) => Promise<readonly Sheet[]>,
): Promise<Mapped> {
  const open = memoised(openIn);
  const isByName = typeof mapping === 'string';
  const candidates = isByName ? [mappingNamed(db, mapping, kind)] : mapping === undefined ? savedMappings.read(db) : [];
  for (const saved of candidates.filter((one) => one.kind === kind)) {
    const stated = Object.entries<unknown>(spelling).filter(([, value]) => value !== undefined);
    const spelled: Spelling = { ...saved.spelling, ...Object.fromEntries(stated) };
    const sheets = await open(spelled.encoding);
    const applied = fitted(saved, sheets) ?? (isByName ? saved.mapping : undefined);
    if (applied) return { sheets, mapping: applied, spelling: spelled, saved };
  }
  return {
    sheets: await open(spelling.encoding),
    mapping: isByName ? undefined : (mapping ?? undefined),
    spelling,
    saved: undefined,
  };
}

/** It gives at least one sheet. */
export function openMapped({ db, pathOf }: Context, table: MappedTable): Promise<Mapped> {
  const { from } = table;
  return findMapping(db, table, async (encoding) => {
    if ('text' in from) return [textSheet('Pasted text', from.text)];
    const sheets = await openSheets({ name: from.file.name, path: pathOf(from.file) }, encoding);
    if (sheets.every((sheet) => firstRows(sheet, 1).length === 0))
      throw new Failure('invalid-input', `${from.file.name} is empty.`);
    return sheets;
  });
}
