import type { IsoDate } from '../../../shared/domain/dates.ts';
import { describeProblem, Failure, required } from '../../../shared/domain/errors.ts';
import { countOf } from '../../../shared/domain/format.ts';
import { summedUp, type LedgerChange, type LedgerChanges } from '../../../shared/domain/ledger/entries.ts';
import { groupedBy } from '../../../shared/domain/grouped-by.ts';
import { lineKey, netQuantity } from '../../../shared/domain/ledger/lines.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import { describePosition } from '../../../shared/domain/portfolios/describe.ts';
import { FIELD_LABELS, FIELDS, textOf } from '../../../shared/domain/portfolios/fields.ts';
import type { BadRow, PositionSource } from '../../../shared/domain/portfolios/import.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import type { Db } from '../../store/database.ts';
import type { StatementBody } from '../../store/ledger-entries.ts';
import { officialRuns } from '../../store/official-days.ts';

const plain = (amount: number, minimumFractionDigits = 0): string =>
  amount.toLocaleString('en-US', { minimumFractionDigits, maximumFractionDigits: 8 }).replace('-', '−');

export const dealtAt = ({ tradePrice, tradeDate }: Position): string =>
  [tradePrice !== undefined && `at ${plain(tradePrice, 2)}`, tradeDate && `on ${tradeDate}`].filter(Boolean).join(' ');

/** `Quantity 10 to 12; Book Oil to Gas`. */
export function describeAmendment(before: Position, after: Position): string {
  const [was, is] = [textOf(before), textOf(after)];
  return FIELDS.filter((field) => was[field] !== is[field])
    .map((field) => `${FIELD_LABELS[field]} ${was[field] || 'none'} to ${is[field] || 'none'}`)
    .join('; ');
}

/** How each net position differs from one file to the next. */
export function positionChanges(before: readonly Position[], { rows, closed }: StatementBody): LedgerChanges {
  const [was, is] = [groupedBy(before, lineKey), groupedBy(rows, lineKey)];
  const closings = groupedBy(closed, ({ position }) => lineKey(position));
  const changes = [...new Set([...is.keys(), ...was.keys(), ...closings.keys()])].flatMap((key): LedgerChange[] => {
    const [old, now] = [netQuantity(was.get(key) ?? []), netQuantity(is.get(key) ?? [])];
    const closing = closings.get(key)?.at(-1);
    if (old === now && !(closing && now === 0)) return [];
    const row = required(is.get(key)?.at(-1) ?? was.get(key)?.[0] ?? closing?.position);
    const label = { book: row.book, position: describePosition({ ...row, quantity: now || old || row.quantity }) };
    const price = closing && `closed at ${plain(closing.closingPrice, 2)}`;
    if (now === 0) return [{ kind: 'closed', ...label, detail: price ?? 'no closing price' }];
    if (old === 0) return [{ kind: 'new', ...label, detail: dealtAt(row) }];
    return [{ kind: 'changed', ...label, detail: [`was ${plain(old)}`, price].filter(Boolean).join(', ') }];
  });
  return summedUp(changes);
}

/** For an import that changes what was held from a date on. */
export function restatement(db: Db, portfolioId: number, date: IsoDate, until?: IsoDate): Notice[] {
  const count = officialRuns(db, portfolioId).filter(
    ({ asOf }) => asOf >= date && (until === undefined || asOf < until),
  ).length;
  return count > 0 ? [notice('official-days-restated', { date, count })] : [];
}

export const sourceName = ({ from }: PositionSource): string => ('file' in from ? from.file.name : 'The clipboard');

export function refuseBadRows(bad: readonly BadRow[]): Failure {
  const lines = bad.map(({ problem }) => `\n  ${describeProblem(problem)}`);
  return new Failure(
    'invalid-input',
    `Nothing was imported, because ${countOf(bad.length, 'row')} cannot be read:${lines.join('')}\n `,
    'Correct the file, or import its other rows with --skip-bad-rows.',
  );
}
