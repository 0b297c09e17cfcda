import { Failure } from '../../../shared/domain/errors.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import type {
  PositionImport,
  PositionsImported,
  PositionSource,
  PositionsRead,
} from '../../../shared/domain/portfolios/import.ts';
import { transaction, type Db } from '../../store/database.ts';
import { listStatements, statementHash } from '../../store/ledger-entries.ts';
import {
  appendPositions,
  createPortfolio,
  findPortfolio,
  readPortfolio,
  replacePositions,
} from '../../store/portfolios.ts';
import type { Context } from '../context.ts';
import { positionChanges, refuseBadRows, sourceName } from '../ledger/changes.ts';
import { recordStatement, statedOn } from '../ledger/statements.ts';
import { summaryOf } from './catalogue.ts';
import { readSource } from './reading.ts';

type Options = Pick<PositionImport, 'name' | 'append' | 'asOf'>;

export async function readPositionFile(
  context: Context,
  source: PositionSource,
  skipBadRows = false,
): Promise<PositionsRead> {
  const read = await readSource(source, context);
  if (read.bad.length > 0 && !skipBadRows) throw refuseBadRows(read.bad);
  if (read.good.length === 0)
    throw new Failure('invalid-input', 'Nothing was imported: there is no position under the headings.');
  return read;
}

function undatedNotices(db: Db, id: number, closed: number): Notice[] {
  const date = listStatements(db, id).at(-1)?.asOf;
  return [
    ...(date ? [notice('replaces-latest', { date })] : []),
    ...(closed > 0 ? [notice('closed-rows', { count: closed })] : []),
  ];
}

export function savePositions(
  context: Context,
  source: string,
  { good, bad, notices }: PositionsRead,
  { name, append, asOf }: Options,
): PositionsImported {
  const { db } = context;
  const positions = good.flatMap((row) => (row.closingPrice === undefined ? row.position : []));
  const closed = good.flatMap(({ position, closingPrice }) =>
    closingPrice === undefined ? [] : { position, closingPrice },
  );
  return transaction(db, () => {
    const existing = findPortfolio(db, name);
    const id = existing ?? createPortfolio(db, name);
    const before = asOf === undefined ? readPortfolio(db, id).positions : statedOn(db, id, asOf);
    const body = { rows: append ? [...before, ...positions] : positions, closed };
    const isSame = statementHash({ rows: before, closed }) === statementHash(body);
    if (asOf === undefined && append) appendPositions(db, id, positions);
    else if (asOf === undefined) replacePositions(db, id, positions);
    const recorded =
      asOf === undefined
        ? { ...positionChanges(before, body), notices: undatedNotices(db, id, closed.length) }
        : recordStatement(context, id, source, asOf, body);
    return {
      ...{
        portfolio: summaryOf(db, id),
        imported: positions.length,
        before: before.length,
        skipped: bad,
        asOf,
        ...recorded,
      },
      outcome: existing === undefined ? 'created' : isSame ? 'unchanged' : append ? 'appended' : 'replaced',
      notices: [...notices, ...recorded.notices],
    };
  });
}

/**
 * Makes the portfolio of that name hold a table's positions; repeating it changes nothing. Risk on part of a portfolio
 * would mislead, so a bad row stops the import unless the user has chosen to skip it.
 */
export async function importPositions(context: Context, request: PositionImport): Promise<PositionsImported> {
  const { name, append, asOf, skipBadRows, ...source } = request;
  return savePositions(context, sourceName(source), await readPositionFile(context, source, skipBadRows), {
    name,
    append,
    asOf,
  });
}
