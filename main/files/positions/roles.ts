import { Failure } from '../../../shared/domain/errors.ts';
import { IGNORED, ROLE_LABELS } from '../../../shared/domain/imports/mapping.ts';
import { monthNamed } from '../dates.ts';
import { headingKey } from '../headings.ts';
import { roleCalled } from '../mapping.ts';
import { textAt, type Row } from '../sheet.ts';
import type { ColumnContents } from './contents.ts';
import { headingOf, isUnitName, QUANTITIES, type ColumnName } from './headings.ts';
import { isTypeName } from './kinds.ts';
import { isOtherAsset, saysNoInstrument, sidedNumberIn, signOfSide, spelledOut, statusOf } from './words.ts';

// Decides what each column of positions holds, by its heading and its values.

/** `size?` may be a quantity or a contract's size. `doubt` could change the meaning, and only the user can say how. */
export type Role = ColumnName | 'size?' | 'doubt' | typeof IGNORED | undefined;

interface Column extends ColumnContents {
  readonly heading: string;
  readonly key: string;
  role: Role;
  tier: number;
}

/** Labels, identifiers and sums of money. Only a side or a status in one of these changes a position. */
const LABEL =
  /account|acct|portfolio|group|sector|trader|user|broker|counterpart|cpty|client|note|comment|remark|^text$|^code$|^name$|^spread$|^rootsymbol$|subcat|exchange|venue|desc|id$|number|^order|^(?:trade|deal|report)(?:month|period)|time|date|effect|openclose|tick|format|^parentelement$/;
const MONEY =
  /fee|comm|value|pnl|pl$|^pl|profit|amount|margin|price|px$|cost|basis|proceeds|total|cash|rate|limit|stop|bid|ask|delta|gamma|vega|theta|days|dte|^decimal|^row|^no$|^line/;
const SIZE = /mult|size|per(?:lot|contract)|factor|^ratio$|qty|quantity|^lot|volume|^units?$/;
const CONTRACT_SIZES = new Set([10, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 12_500, 21_000, 25_000, 42_000]);
const FILLS = /^(?:action|(?:fill|order|exec|execution)id|ordernumber|poseffect|ex|openclose(?:indicator)?)$/;
const DATES = ['datetime', 'date', 'timestamp', 'time', 'updatetime'];
export const ANOTHERS_SIDE = /counterpart|cpty|client|customer|their|contra(?!ct)|aggress|hedge/;
const AS_OF = /^(?:asof|cob|(?:asof|cob|report|position|business|valuation|statement)date)$/;

/** Several columns can each add to these. */
const ADDITIVE: readonly Role[] = ['side', 'status', 'type'];

/** Where the values are plainly not what the heading usually has. */
function corrected({ role, kind, key, values }: Column): Role {
  if (kind === 'side' && ['type', 'quantity', 'long', 'short', 'status'].includes(role ?? '')) return 'side';
  if (role === 'type') {
    if (kind === 'symbol' || kind === 'month') return 'contract';
    if (kind === 'market') return 'market';
    const isBare =
      values.every(saysNoInstrument) ||
      (key.startsWith('asset') && !values.some((text) => isTypeName(text) || isOtherAsset(text) || /cfd/i.test(text)));
    return isBare && values.length > 0 ? undefined : role;
  }
  if (
    role === 'market' &&
    values.length > 0 &&
    values.every((text) => /^(?:nymex|comex|cbot|cme|ice(?:\W?\w+)?|lme|eex|otc)$/i.test(text))
  )
    return undefined;
  if (role === 'market' && (kind === 'type' || kind === 'symbol')) return kind === 'type' ? 'type' : 'underlying';
  // Under this heading a spreadsheet more often numbers its rows.
  if (key === 'index' && kind === 'number') return undefined;
  if (role === 'side' && kind === 'status') return 'status';
  if (role === 'filled' && kind !== 'number' && values.length > 0) return 'doubt';
  if (key === 'contractunit' && values.every(isUnitName)) return IGNORED;
  if (role === 'unit' && kind === 'number') return 'size?';
  return role;
}

/** Of a column whose heading says nothing, or is outranked by another's. */
function judged(column: Column, has: (role: ColumnName) => boolean, hasSigns: boolean): Role {
  const { kind, key, values, heading } = column;
  const isLabel = LABEL.test(key);
  const isSided = has('side') || has('long') || has('short');
  if (kind === 'side') {
    // A lone letter could be anyone's initial.
    const isPlain = values.some((text) => text.length > 1 || spelledOut(text, heading) !== text) || values.length > 1;
    if (!isPlain) return isSided || isLabel || signOfSide(values[0] ?? '') === 1 ? undefined : 'doubt';
    if (ANOTHERS_SIDE.test(key) || isLabel) return isSided || hasSigns ? undefined : 'doubt';
    return 'side';
  }
  const statuses = values.map((text) => statusOf(spelledOut(text, heading)));
  if (kind === 'status') return statuses.every((one) => one === 'stands') ? undefined : 'status';
  if (statuses.includes('cancelled') && !has('status')) return 'doubt';
  if (!isSided && !hasSigns) {
    const isSale = (text: string): boolean =>
      (sidedNumberIn(text)?.sign ?? (text.length > 2 && signOfSide(text))) === -1;
    const isSigns = values.includes('-1') && values.every((text) => /^[-+]?1$/.test(text)) && !MONEY.test(key);
    if (values.some(isSale) || isSigns || (values.length > 0 && /buy|sell|bought|sold|short|side|^dir/.test(key)))
      return 'doubt';
  }
  if (kind === 'symbol' && !has('contract')) return 'contract';
  // The positions of several days would be added together.
  if (AS_OF.test(key) && values.length > 1) return 'doubt';
  if (isLabel) return undefined;
  if (values.length > 0 && values.every(isUnitName) && !MONEY.test(key) && !has('unit') && !has('multiplier'))
    return /qty|quantity|volume/.test(key) ? 'unit' : 'doubt';
  if (kind === 'symbol' || (kind === 'month' && !MONEY.test(key))) return 'contract';
  if (kind === 'type' || (kind === 'right' && has('strike') && !has('right'))) return kind;
  if (kind === 'market') return has('market') && values.some((text) => /^crude$/i.test(text)) ? undefined : 'market';
  if (kind !== 'number' || MONEY.test(key)) return undefined;
  const areSizes = values.every((text) => CONTRACT_SIZES.has(Number(text.replace(/,|\.0+$/g, ''))));
  return SIZE.test(key) || isUnitName(key) || areSizes ? 'size?' : undefined;
}

/** Leaves each role to its best headings. A program's raw value, as in `_qty`, yields to the one it shows. */
function outrank(columns: readonly Column[]): void {
  const isFilled = (column: Column): boolean => column.values.length > 0 || column.tier < 0;
  const isRaw = ({ heading }: Column): number => Number(heading.startsWith('_'));
  const beaten = columns.filter((column) =>
    columns.some((other) => {
      if (other.role !== column.role || !isFilled(other)) return false;
      if (other.tier === column.tier || ADDITIVE.includes(column.role))
        return isRaw(other) < isRaw(column) && column.tier >= 0;
      return other.tier < column.tier;
    }),
  );
  for (const column of beaten) column.role = column.key === 'size' ? 'size?' : undefined;
}

/** One or two values that mean nothing known could be a system's own codes for buying and selling. */
function mayBeCodes({ key, kind, values }: Column): boolean {
  if (values.length === 0 || values.length > 2 || MONEY.test(key)) return false;
  if (LABEL.test(key)) return /note|comment|remark|code/.test(key) && values.every((text) => text.length <= 4);
  return kind !== 'number' || values.every((text) => /^[0-2]$/.test(text));
}

export interface Roles {
  readonly roles: readonly Role[];
  /** Those that only their values speak for. */
  readonly byValues: readonly number[];
  /** Those that are not read, and might hold codes for the side. */
  readonly opaque: readonly number[];
  readonly hasSigns: boolean;
  readonly isFills: boolean;
}

function givenRole(name: string): Role {
  const role = roleCalled('positions', name);
  if (role) return role as Role;
  const remedy = `Use ${IGNORED}, or one of ${Object.values(ROLE_LABELS.positions).join(', ').toLowerCase()}.`;
  throw new Failure('invalid-input', `A column of positions cannot hold "${name}".`, remedy);
}

/** In a list of trades, a column headed just `Date` has the trade date. */
export function rolesOf(
  header: Row,
  contents: readonly ColumnContents[],
  given: ReadonlyMap<number, string>,
  asTrades: boolean,
): Roles {
  const columns = contents.map((content, place): Column => {
    const heading = textAt(header, place);
    const [stated, known] = [given.get(place), headingOf(heading)];
    const column = { ...content, heading, key: headingKey(heading), role: known?.name, tier: known?.tier ?? 0 };
    return stated ? { ...column, role: givenRole(stated), tier: -1 } : { ...column, role: corrected(column) };
  });
  const withRole = (role: Role): Column[] => columns.filter((column) => column.role === role);
  const has = (role: ColumnName): boolean => withRole(role).some(({ values }) => values.length > 0);
  const isFills = has('side') && (has('filled') || columns.some(({ key }) => FILLS.test(key)));
  for (const column of columns.filter(({ tier }) => tier >= 0)) {
    const { role, key, kind, values } = column;
    // Beside fills, it is the running total.
    if (isFills && /^pos(?:ition)?$/.test(key) && withRole('quantity').length > 1) column.role = IGNORED;
    if (!role && (isFills || asTrades) && DATES.includes(key))
      Object.assign(column, { role: 'tradeDate', tier: 2 + DATES.indexOf(key) });
    const isOfHoldings = !asTrades && !isFills && withRole('quantity').some((one) => one.key.includes('pos'));
    if (!role && key === 'date' && isOfHoldings && values.length > 1) column.role = 'doubt';
    const namesProducts =
      kind !== 'symbol' &&
      values.length > 0 &&
      values.every((text) => !/\d/.test(text) && text.length > 1 && !monthNamed(text));
    if (role === 'contract' && namesProducts && withRole('contract').length > 1) column.role = 'market';
  }
  const byHeading = new Set(columns.filter(({ role }) => role));
  outrank(columns);
  const hasSigns = withRole('quantity').some(({ values }) => values.some((text) => /^[-−–(]|-$/.test(text)));
  const inUnits = columns.find(
    ({ role, key, kind }) => (!role || role === 'size?') && kind === 'number' && isUnitName(key),
  );
  if (inUnits && !QUANTITIES.some(has)) inUnits.role = 'quantity';
  const unread = withRole(undefined).filter((column) => !byHeading.has(column));
  // Plain sides go first, since they settle what others leave in doubt.
  for (const column of unread.sort((a, b) => Number(b.kind === 'side') - Number(a.kind === 'side')))
    column.role = judged(column, has, hasSigns);
  const placesOf = (test: (column: Column) => boolean): number[] =>
    unread.filter(test).map((column) => columns.indexOf(column));
  return {
    roles: columns.map(({ role }) => role),
    byValues: placesOf(({ role }) => role !== undefined && role !== 'size?'),
    opaque: placesOf((column) => !column.role && mayBeCodes(column)),
    hasSigns,
    isFills,
  };
}
