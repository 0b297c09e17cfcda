import type { IsoDate } from '../../../shared/domain/dates.ts';
import { required } from '../../../shared/domain/errors.ts';
import { summedUp, type LedgerChanges } from '../../../shared/domain/ledger/entries.ts';
import type { Noticed } from '../../../shared/domain/notices/index.ts';
import { marketsOf, type Position } from '../../../shared/domain/positions.ts';
import { transaction, type Db } from '../../store/database.ts';
import { insertEntry, listStatements, statementHash, statementReader } from '../../store/ledger-entries.ts';
import type { StatementBody } from '../../store/ledger-entries.ts';
import { ledgerKindOf, readPortfolio, refuseIfTrades, replacePositions, setMarkets } from '../../store/portfolios.ts';
import type { Context } from '../context.ts';
import { summaryOf } from '../portfolios/catalogue.ts';
import { positionChanges, restatement } from './changes.ts';
import { statementOn } from './markets.ts';

/** The rows of the file that stands on a date. The latest may have been edited since it was recorded. */
export function statedOn(db: Db, id: number, date: IsoDate): readonly Position[] {
  const headers = listStatements(db, id);
  const header = statementOn(headers, date);
  if (header === headers.at(-1)) return readPortfolio(db, id).positions;
  return header ? statementReader(db)(header.id).rows : [];
}

function enter(
  { db, now }: Context,
  id: number,
  source: string,
  asOf: IsoDate | null,
  body: StatementBody,
  changes: LedgerChanges,
): void {
  const held = marketsOf([...body.rows, ...body.closed.map(({ position }) => position)]);
  const markets = held.length > 0 ? held : summaryOf(db, id).markets;
  insertEntry(
    db,
    id,
    { kind: 'positions', source, recordedAt: now(), asOf, content: statementHash(body), markets, ...changes },
    body,
  );
}

/** Records what was edited by hand since the latest file: as a correction of it, or as held from a later date. */
export function recordEdits(context: Context, id: number, from?: IsoDate): void {
  const { db } = context;
  transaction(db, () => {
    const latest = listStatements(db, id).at(-1);
    if (!latest?.asOf || (from !== undefined && from < latest.asOf)) return;
    const recorded = statementReader(db)(latest.id);
    const body = { ...recorded, rows: readPortfolio(db, id).positions };
    if (statementHash(body) === latest.content) return;
    enter(
      context,
      id,
      'Edited by hand',
      from ?? latest.asOf,
      body,
      positionChanges(recorded.rows, { ...body, closed: [] }),
    );
  });
}

/** Records what was held from a date on. The same file again changes nothing, and another for that date supersedes it. */
export function recordStatement(
  context: Context,
  id: number,
  source: string,
  asOf: IsoDate,
  body: StatementBody,
): LedgerChanges & Noticed {
  const { db } = context;
  refuseIfTrades(db, id);
  recordEdits(context, id);
  const undated = ledgerKindOf(db, id) ? [] : readPortfolio(db, id).positions;
  if (undated.length > 0) enter(context, id, 'Undated positions', null, { rows: undated, closed: [] }, summedUp([]));

  const headers = listStatements(db, id);
  const standing = statementOn(headers, asOf);
  if (standing?.asOf === asOf && standing.content === statementHash(body)) return { ...summedUp([]), notices: [] };
  const before = standing ? statementReader(db)(standing.id) : { rows: [], closed: [] };
  const known = new Set(before.closed.map((row) => JSON.stringify(row)));
  const changes = positionChanges(before.rows, {
    ...body,
    closed: body.closed.filter((row) => !known.has(JSON.stringify(row))),
  });
  enter(context, id, source, asOf, body, changes);
  const next = headers.find((header) => header.asOf !== null && header.asOf > asOf);
  if (!next) {
    replacePositions(db, id, body.rows);
    setMarkets(db, id, required(listStatements(db, id).at(-1)).markets);
  }
  return { ...changes, notices: restatement(db, id, asOf, next?.asOf ?? undefined) };
}
