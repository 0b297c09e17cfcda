import { required } from '../../../shared/domain/errors.ts';
import type { MappedTable, SavedMapping, TableKind, TableOutline } from '../../../shared/domain/imports/mapping.ts';
import { priceHeader, priceRoles } from '../../files/mapped-prices.ts';
import { columnLabels } from '../../files/mapping.ts';
import { contentsOf } from '../../files/positions/contents.ts';
import { withSymbols } from '../../files/positions/entry.ts';
import { bodyOf } from '../../files/positions/read.ts';
import { rolesOf } from '../../files/positions/roles.ts';
import { findTables } from '../../files/positions/sections.ts';
import { firstRows, textAt, type Row, type Sheet } from '../../files/sheet.ts';
import { transaction, type Db } from '../../store/database.ts';
import type { Context } from '../context.ts';
import { catalogueOf } from '../portfolios/reading.ts';
import { isNamed, mappingNamed, openMapped, savedMappings, signatureOf, type Mapped } from './saved-mappings.ts';

const ROWS_SHOWN = 200;
const VALUES_SHOWN = 12;

interface FoundTable {
  readonly sheet: Sheet;
  readonly header: Row;
  readonly rows: readonly Row[];
  readonly roles: readonly (string | undefined)[];
}

function priceTable({ sheets, mapping }: Mapped, tab: string | undefined): FoundTable {
  const sized = sheets.map((sheet) => ({ sheet, top: firstRows(sheet, ROWS_SHOWN) }));
  const { sheet, top } = required(
    sized.find((one) => tab !== undefined && one.sheet.tab === tab) ??
      sized.sort((a, b) => b.top.length - a.top.length)[0],
  );
  const header = priceHeader(sheet, mapping);
  return { sheet, header, rows: top.filter(({ number }) => number > header.number), roles: priceRoles(header) };
}

function positionTable(context: Context, { sheets, mapping }: Mapped, tab: string | undefined): FoundTable {
  const section = required(findTables(sheets, { sheet: tab, mapping }).chosen[0]);
  const { header } = section;
  const contents = contentsOf(header, bodyOf(section, mapping), withSymbols(catalogueOf(context)));
  const roles = rolesOf(header, contents, new Map(), false).roles.map((role) => (role === 'size?' ? 'doubt' : role));
  return {
    sheet: sheets.find((one) => one.tab === section.sheet.tab) ?? section.sheet,
    header,
    rows: bodyOf(section),
    roles,
  };
}

async function tableOf(context: Context, request: MappedTable): Promise<[Mapped, FoundTable]> {
  const mapped = await openMapped(context, request);
  return [
    mapped,
    request.kind === 'prices' ? priceTable(mapped, request.sheet) : positionTable(context, mapped, request.sheet),
  ];
}

export async function outlineTable(context: Context, request: MappedTable): Promise<TableOutline> {
  const [{ saved, mapping }, { header, rows, roles }] = await tableOf(context, request);
  const columns = columnLabels(header).map((column, place) => {
    const values = [...new Set(rows.map((row) => textAt(row, place).slice(0, 200)))].filter(Boolean);
    return { column, values: values.slice(0, VALUES_SHOWN), found: roles[place] ?? null };
  });
  return {
    headerRow: header.number,
    columns: columns.filter(({ values }, place) => values.length > 0 || textAt(header, place) !== ''),
    saved: saved && mapping ? { ...saved, mapping } : null,
  };
}

/** It replaces any of that name, and goes first among those that fit the same headings. */
export async function saveMapping(
  context: Context,
  { name, ...request }: MappedTable & { name: string },
): Promise<SavedMapping> {
  const [{ mapping = { columns: [] }, spelling }, { sheet, header }] = await tableOf(context, request);
  const { kind } = request;
  const saved = {
    name,
    kind,
    mapping: header.number === 0 ? { ...mapping, headerRow: 0 } : mapping,
    spelling,
    signature: signatureOf(sheet, header),
  };
  transaction(context.db, () => {
    const others = savedMappings.read(context.db).filter((one) => one.kind !== kind || !isNamed(name)(one));
    savedMappings.write(context.db, [saved, ...others]);
  });
  return saved;
}

export function deleteMapping(db: Db, name: string, kind?: TableKind): SavedMapping {
  return transaction(db, () => {
    const found = mappingNamed(db, name, kind);
    savedMappings.write(
      db,
      savedMappings.read(db).filter((one) => one.kind !== found.kind || one.name !== found.name),
    );
    return found;
  });
}
