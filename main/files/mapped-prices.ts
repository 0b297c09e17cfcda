import { Failure } from '../../shared/domain/errors.ts';
import { IGNORED, ROLE_LABELS, type Mapping } from '../../shared/domain/imports/mapping.ts';
import { parseContractName } from './contract-names.ts';
import { columnsHeaded, headingKey, HEADINGS } from './headings.ts';
import { columnCalled, filledCells, givenRoles, likelyHeader, roleCalled, translator } from './mapping.ts';
import { firstRows, type Row, type Sheet } from './sheet.ts';

type Role = keyof typeof ROLE_LABELS.prices;

/** For each role, the heading that outranks all others, and the kind of heading that has the role without being told. */
const HEADINGS_OF: Readonly<Record<Role, readonly [best: string, kind?: keyof typeof HEADINGS]>> = {
  date: ['trade date', 'date'],
  settle: ['settle', 'price'],
  expiry: ['last trading day', 'expiry'],
  contract: ['contract', 'contract'],
  product: ['product symbol', 'product'],
  nearby: ['nearby', 'rank'],
  contractMonth: ['contract month'],
  contractYear: ['contract year'],
  tenor: ['tenor'],
  rate: ['zero rate'],
};

const ROWS_SEARCHED = 80;

const hasColumns = (row: Row, { columns }: Mapping): boolean =>
  columns.every(({ column }) => columnCalled(row, column) >= 0);

export function priceHeader(sheet: Sheet, mapping?: Mapping): Row {
  const likely = likelyHeader(sheet, mapping?.headerRow);
  if (!mapping || mapping.headerRow !== undefined || hasColumns(likely, mapping)) return likely;
  return firstRows(sheet, ROWS_SEARCHED).find((row) => hasColumns(row, mapping)) ?? likely;
}

/** What each column's heading makes it: a role, or the name of the contract whose prices it has. */
export function priceRoles(header: Row): (string | undefined)[] {
  const roles = header.cells.map((cell) => (parseContractName(String(cell)) ? String(cell) : undefined));
  for (const [role, [, kind]] of Object.entries(HEADINGS_OF)) {
    const column = kind && columnsHeaded(header, HEADINGS[kind]).find((one) => roles[one] === undefined);
    if (column !== undefined) roles[column] = role;
  }
  return roles;
}

function headingFor(given: string): string {
  const role = roleCalled('prices', given);
  if (role) return role === IGNORED ? '' : HEADINGS_OF[role as Role][0];
  if (parseContractName(given)) return given;
  const remedy = `Use ${IGNORED}, a name such as CLZ24, CL2 or 3M, or one of ${Object.keys(ROLE_LABELS.prices).join(', ')}.`;
  throw new Failure('invalid-input', `A column of prices cannot hold "${given}".`, remedy);
}

/** The sheet under headings that the layouts know. One that lacks the mapping's columns is left as it is. */
export function mappedPrices(sheet: Sheet, mapping: Mapping): Sheet {
  if (firstRows(sheet, 1).length === 0) return sheet;
  const header = priceHeader(sheet, mapping);
  if (!hasColumns(header, mapping)) return sheet;
  const given = new Map([...givenRoles(header, mapping)].map(([column, role]) => [column, headingFor(role)]));
  const taken = [...given.values()].map(headingKey).filter(Boolean);
  const isDropped = header.cells.map(
    (cell, column) => given.get(column) === '' || (!given.has(column) && taken.includes(headingKey(cell))),
  );
  const translated = translator(header, mapping);
  const kept = ({ number, cells }: Row): Row => ({
    number,
    cells: cells.map((cell, column) => (isDropped[column] ? '' : cell)),
  });
  const headings = kept({ ...header, cells: header.cells.map((cell, column) => given.get(column) ?? cell) });
  return {
    ...sheet,
    *rows(progress) {
      if (header.number === 0) yield headings;
      for (const row of sheet.rows(progress)) {
        const own = row.number < header.number ? row : row.number === header.number ? headings : kept(translated(row));
        if (filledCells(own).length > 0) yield own;
      }
    },
  };
}
