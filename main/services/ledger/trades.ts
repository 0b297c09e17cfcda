import { memoised } from '../../../shared/domain/cache.ts';
import { Failure, required } from '../../../shared/domain/errors.ts';
import { summedUp, type LedgerChange } from '../../../shared/domain/ledger/entries.ts';
import { isRolling } from '../../../shared/domain/ledger/lines.ts';
import type { TradeImport, TradesImported } from '../../../shared/domain/ledger/trades.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import { describePosition } from '../../../shared/domain/portfolios/describe.ts';
import type { BadRow, PositionsRead } from '../../../shared/domain/portfolios/import.ts';
import { lotsOf, marketsOf, position, type Position } from '../../../shared/domain/positions.ts';
import { hashOf } from '../../store/blobs.ts';
import { transaction, type Db } from '../../store/database.ts';
import { hasEntry, insertEntry } from '../../store/ledger-entries.ts';
import { readMarket } from '../../store/markets.ts';
import { createPortfolio, findPortfolio, setMarkets, termsOf } from '../../store/portfolios.ts';
import { recordTrades, tradeFinder, type TradeChange } from '../../store/trades.ts';
import type { Context } from '../context.ts';
import { summaryOf } from '../portfolios/catalogue.ts';
import { readSource } from '../portfolios/reading.ts';
import { dealtAt, describeAmendment, refuseBadRows, restatement, sourceName } from './changes.ts';
import { tradedMarkets } from './markets.ts';

/** What a source says of one trade: its terms, or with none that it is cancelled. */
interface Instruction {
  readonly trade: string;
  readonly position?: Position;
}

function objectionTo(held: Position): string | undefined {
  const needed = { 'trade id': held.reference, 'trade date': held.tradeDate, 'trade price': held.tradePrice };
  const missing = Object.entries(needed).flatMap(([name, given]) => (given === undefined ? name : []));
  if (missing.length > 0) return `A trade needs its ${missing.join(' and ')}.`;
  return isRolling(held) ? 'A trade is in one contract, not a rank or a tenor.' : undefined;
}

/** A listed contract in barrels has to net against the same in lots. */
function inLots(db: Db): (held: Position) => Position {
  const market = memoised((id: string) => readMarket(db, id));
  return (held) => {
    const isListed =
      (held.type === 'future' || held.type === 'option') &&
      held.quantityIn === 'units' &&
      !market(held.market).delivery;
    return position.parse(
      isListed ? { ...held, quantity: lotsOf(held, market(held.market)), quantityIn: 'lots' } : held,
    );
  };
}

function instructionsOf(
  db: Db,
  { good, cancelled, bad: unread }: PositionsRead,
): { instructions: Instruction[]; bad: BadRow[] } {
  const bad = [...unread];
  const said = new Map<string, Instruction & { row: number }>();
  const normalised = inLots(db);
  const refuse = (row: number, why: string): void =>
    void bad.push({ row, problem: { code: 'invalid-input', message: `Row ${row}: ${why}` } });
  for (const entry of [...good, ...cancelled].sort((a, b) => a.row - b.row)) {
    const { row } = entry;
    if (!('position' in entry)) {
      if (entry.reference !== undefined) said.set(entry.reference, { row, trade: entry.reference });
      continue;
    }
    const trade = entry.position.reference ?? '';
    const earlier = said.get(trade);
    const objection =
      objectionTo(entry.position) ??
      (entry.closingPrice === undefined
        ? undefined
        : 'A closing price has no date. Book the close as a trade of its own.') ??
      (earlier?.position && `Trade ${trade} is also in row ${earlier.row}. Give each leg or fill an id of its own.`);
    if (objection) refuse(row, objection);
    else said.set(trade, { row, trade, position: normalised(entry.position) });
  }
  return {
    instructions: [...said.values()].map(({ trade, position: held }) => ({ trade, position: held })),
    bad: bad.sort((a, b) => a.row - b.row),
  };
}

function changesFor(
  db: Db,
  id: number,
  instructions: readonly Instruction[],
): { changes: TradeChange[]; unknown: string[] } {
  const find = tradeFinder(db, id);
  const unknown: string[] = [];
  const changes = instructions.flatMap(({ trade, position: wanted }): TradeChange[] => {
    const standing = find(trade);
    const before = standing && !standing.isCancelled ? position.parse(JSON.parse(standing.terms)) : undefined;
    const known = { trade, number: standing?.number, before };
    if (!wanted) {
      if (!standing) unknown.push(trade);
      return before ? [{ ...known, kind: 'cancel', position: before }] : [];
    }
    return before && termsOf(before) === termsOf(wanted)
      ? []
      : [{ ...known, kind: standing ? 'amend' : 'open', position: wanted }];
  });
  return { changes, unknown };
}

function describeChange({ trade, kind, position: held, before }: TradeChange): LedgerChange {
  const label = { trade, book: held.book, position: describePosition(held) };
  if (kind !== 'amend') return { kind: kind === 'open' ? 'new' : 'cancelled', ...label, detail: dealtAt(held) };
  return { kind: 'changed', ...label, detail: before ? describeAmendment(before, held) : 'no longer cancelled' };
}

function requireRoomForTrades(db: Db, id: number): void {
  const { name, ledger, count } = summaryOf(db, id);
  if (ledger === 'trades' || (ledger === undefined && count === 0)) return;
  throw new Failure(
    'conflict',
    `"${name}" is kept as positions, which trades might count a second time.`,
    'Import the trades into a new or empty portfolio, with its opening positions as trades.',
  );
}

type Booked = Omit<TradesImported, 'skipped'>;

function book(
  { db, now }: Context,
  id: number,
  source: string,
  instructions: readonly Instruction[],
  again: boolean,
): Booked {
  requireRoomForTrades(db, id);
  const content = hashOf(JSON.stringify(instructions));
  const { changes, unknown } = changesFor(db, id, instructions);
  const notices = unknown.slice(0, 1).map((first) => notice('unknown-cancellations', { first, count: unknown.length }));
  // An old file that is read again must not undo what later ones amended.
  const isRepeat = !again && hasEntry(db, id, content);
  if (isRepeat && changes.length > 0) notices.push(notice('already-imported', { count: changes.length }));
  const made = isRepeat ? [] : changes;
  let summary = summedUp([]);
  if (made.length > 0) {
    recordTrades(db, id, made, (closed) => {
      const flat = closed.map((held) => ({
        kind: 'closed' as const,
        book: held.book,
        position: describePosition(held),
        detail: dealtAt(held),
      }));
      summary = summedUp([...made.map(describeChange), ...flat]);
      const markets = marketsOf(made.map((change) => change.position));
      return insertEntry(db, id, {
        kind: 'trades',
        source,
        recordedAt: now(),
        asOf: null,
        content,
        markets,
        ...summary,
      });
    });
    setMarkets(db, id, tradedMarkets(db, id));
    const dates = made.flatMap((change) => [change.position.tradeDate ?? [], change.before?.tradeDate ?? []].flat());
    notices.push(
      ...restatement(
        db,
        id,
        dates.reduce((first, date) => (date < first ? date : first)),
      ),
    );
  }
  return {
    portfolio: summaryOf(db, id),
    ...summary,
    unchanged: instructions.length - made.length - unknown.length,
    notices,
  };
}

/** A new id opens a trade and a known one amends it, from its trade date on. All of a file is booked, or none. */
export async function importTrades(
  context: Context,
  { name, skipBadRows, again, ...source }: TradeImport,
): Promise<TradesImported> {
  const { db } = context;
  const read = await readSource(source, context, true);
  const { instructions, bad } = instructionsOf(db, read);
  if (bad.length > 0 && !skipBadRows) throw refuseBadRows(bad);
  return transaction(db, () => {
    const booked = book(
      context,
      findPortfolio(db, name) ?? createPortfolio(db, name),
      sourceName(source),
      instructions,
      again,
    );
    return { ...booked, skipped: bad, notices: [...booked.notices, ...read.notices] };
  });
}

const BY_HAND = 'Entered by hand';

/** `amends` is the id of the trade that is being corrected. Without it the id has to be new. */
export function enterTrade(context: Context, id: number, held: Position, amends?: string): Booked {
  const { db } = context;
  const objection = objectionTo(held);
  if (objection) throw new Failure('invalid-input', objection);
  const trade = required(held.reference);
  return transaction(db, () => {
    if (amends === undefined && tradeFinder(db, id)(trade))
      throw new Failure('conflict', `There is already a trade ${trade}.`, 'Give this one another id.');
    if (amends !== undefined && amends !== trade)
      throw new Failure('invalid-input', `A trade keeps its id, ${amends}.`, 'Cancel it and enter another.');
    return book(context, id, BY_HAND, [{ trade, position: inLots(db)(held) }], true);
  });
}

export function cancelTrade(context: Context, id: number, trade: string): Booked {
  return transaction(context.db, () => {
    if (!tradeFinder(context.db, id)(trade))
      throw new Failure('not-found', `There is no trade ${trade}.`, '`trades list` shows the trades.');
    return book(context, id, BY_HAND, [{ trade }], true);
  });
}
