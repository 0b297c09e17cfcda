import { ROLE_LABELS, type Mapping } from '../../../shared/domain/imports/mapping.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import { FIELD_LABELS, FIELDS } from '../../../shared/domain/portfolios/fields.ts';
import { headingKey } from '../headings.ts';
import { columnLabels, givenRoles } from '../mapping.ts';
import { Question } from '../question.ts';
import { placeOf, quoted, sheetLabel, textAt, type Row } from '../sheet.ts';
import { contentsOf } from './contents.ts';
import type { SymbolCatalogue } from './entry.ts';
import { headingOf, INSTRUMENTS, isUnitName, QUANTITIES, type ColumnName } from './headings.ts';
import { rolesOf, type Role } from './roles.ts';
import type { Section } from './sections.ts';

const BRACKETED = /[([]([^)\]]*)[)\]]/;

export interface Columns {
  readonly header: Row;
  /** Several columns can have one role. */
  readonly places: ReadonlyMap<ColumnName, readonly number[]>;
  /** Those that might hold a quantity or a contract's size. */
  readonly maybeSizes: readonly number[];
  /** Those that are not read, and that the user has not said to ignore. */
  readonly unread: readonly number[];
  /** Each heading, in small letters with no spaces. */
  readonly keys: readonly string[];
  /** From a heading such as `Quantity (bbl)`. */
  readonly quantityUnit: string;
  /** For rows that name none. */
  readonly market?: string;
  /** The sides are 1 and −1. */
  readonly hasSigns?: boolean;
  /** The long and short columns are of what was bought and sold. */
  readonly hasTurnover?: boolean;
  /** The levels of detail that a statement's rows come in. */
  readonly levels: readonly string[];
  readonly notices: readonly Notice[];
}

/** How to read a table, beyond what it says itself. */
export interface PositionChoices {
  readonly mapping?: Mapping;
  /** The sheet of a workbook, or the section of a statement. */
  readonly sheet?: string;
  /** Takes a statement's trades, and not its open positions. */
  readonly asTrades?: boolean;
}

/** The columns of a typed position: one for each field, in their order. */
export const TYPED_COLUMNS: Columns = {
  header: { number: 1, cells: Object.values(FIELD_LABELS) },
  places: new Map(FIELDS.map((field, place) => [field, [place]])),
  maybeSizes: [],
  unread: [],
  keys: [],
  quantityUnit: '',
  levels: [],
  notices: [],
};

/** Brackets that only say the heading again, as in `Qty (Quantity)`, hold no unit. */
function unitIn(heading: string): string {
  if (isUnitName(heading)) return headingKey(heading);
  const bracketed = BRACKETED.exec(heading)?.[1] ?? '';
  return headingOf(bracketed)?.name === 'quantity' ? '' : bracketed;
}

const USUAL_COLUMNS = 'Head the columns market, type, contract, quantity, strike, expiry and volatility';

export function unmapped(place: string, cause: string): Question {
  return new Question('columns', `${place}: ${cause}`, `${USUAL_COLUMNS}, or map them with --map.`, 'invalid-input');
}

/** `rows` are those that may be positions. A `Question` is thrown for a column that only the user can explain. */
export function columnsOf(
  { sheet, header }: Section,
  rows: readonly Row[],
  catalogue: SymbolCatalogue,
  { mapping, asTrades = false }: PositionChoices,
): Columns {
  const contents = contentsOf(header, rows, catalogue);
  const { roles, byValues, opaque, hasSigns, isFills } = rolesOf(
    header,
    contents,
    givenRoles(header, mapping),
    asTrades,
  );
  const labels = columnLabels(header);
  const placesOf = (wanted: Role): number[] => [...roles.keys()].filter((place) => roles[place] === wanted);
  const valuesOf = (role: Role): string[] => placesOf(role).flatMap((place) => contents[place]?.values ?? []);
  const labelsOf = (places: readonly number[]): string[] => places.map((place) => labels[place] ?? '');
  const names = roles.filter((role): role is ColumnName => role !== undefined && role in ROLE_LABELS.positions);
  const places = new Map(names.map((name) => [name, placesOf(name)]));

  const place = `${sheetLabel(sheet)}${header.number > 0 ? `, row ${header.number}` : ''}`;
  if (!QUANTITIES.some((name) => places.has(name))) throw unmapped(place, 'there is no quantity column.');
  if (!INSTRUMENTS.some((name) => places.has(name))) throw unmapped(place, 'no column names the contract.');
  const [doubt] = placesOf('doubt');
  if (doubt !== undefined) {
    const examples = contents[doubt]?.values.slice(0, 3).map(quoted).join(', ') ?? '';
    const message = `${placeOf(sheet, header, doubt, header)}: with ${examples}, this column could change what the positions are.`;
    const label = labels[doubt] ?? '';
    throw new Question(
      'columns',
      message,
      `Say what it holds, as in --map "${label}=side" or --map "${label}=ignore".`,
    );
  }

  const unread = placesOf(undefined).filter((one) => textAt(header, one) !== '' || contents[one]?.values.length);
  const isSided = hasSigns || (['side', 'long', 'short'] as const).some((name) => places.has(name));
  const notices = [
    ...(unread.length > 0 ? [notice('unread-columns', { headings: labelsOf(unread) })] : []),
    ...byValues.map((one) => notice('column-by-values', { heading: labels[one] ?? '', role: roles[one] ?? '' })),
    ...(!isSided && opaque.length > 0 ? [notice('all-long', { headings: labelsOf(opaque) })] : []),
    ...(isFills && !asTrades ? [notice('fills-as-positions', {})] : []),
  ];
  return {
    header,
    places,
    maybeSizes: placesOf('size?'),
    unread,
    keys: header.cells.map(headingKey),
    quantityUnit: unitIn(textAt(header, QUANTITIES.flatMap(placesOf)[0])),
    market: mapping?.market,
    hasSigns: valuesOf('side').includes('-1'),
    hasTurnover: placesOf('long').some((one) => headingOf(textAt(header, one))?.tier === 1),
    levels: valuesOf('detail').map(headingKey),
    notices,
  };
}
