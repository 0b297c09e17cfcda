import { z } from 'zod';
import { cache, once } from '../../shared/domain/cache.ts';
import { Failure } from '../../shared/domain/errors.ts';
import { COUNT, formatNumber } from '../../shared/domain/format.ts';
import type { LedgerKind } from '../../shared/domain/ledger/entries.ts';
import type {
  Portfolio,
  PortfolioSummary,
  PositionChange,
  StoredPosition,
} from '../../shared/domain/portfolios/portfolio.ts';
import { marketsOf, MAX_POSITIONS, position, type Position } from '../../shared/domain/positions.ts';
import { hashOf } from './blobs.ts';
import { transaction, type Db } from './database.ts';
import { setting, type Setting } from './settings.ts';

/** Parsing puts the keys in one order, so equal positions have equal text. */
export const termsOf = (held: Position): string => JSON.stringify(position.parse(held));

/** Undefined for a portfolio whose positions are undated. */
export function ledgerKindOf(db: Db, id: number): LedgerKind | undefined {
  return db
    .prepare<[number], LedgerKind>('SELECT kind FROM ledger_entries WHERE portfolio_id = ? LIMIT 1')
    .pluck()
    .get(id);
}

export function refuseIfTrades(db: Db, id: number): void {
  if (ledgerKindOf(db, id) !== 'trades') return;
  throw new Failure(
    'conflict',
    `The positions of "${portfolioNameOf(db, id)}" follow from its trades.`,
    'Import or enter a trade, or use another portfolio.',
  );
}

const [currencyOrNone, marketIds] = [z.string().nullable(), z.array(z.string())];

export const reportingCurrency = (id: number): Setting<string | null> =>
  setting(`portfolio.currency.${id}`, currencyOrNone, null);

export function listPortfolios(db: Db): PortfolioSummary[] {
  return db
    .prepare<[], { id: number; name: string; markets: string; count: number; simulated: number }>(
      `SELECT id, name, markets,
         (SELECT count(*) FROM positions WHERE portfolio_id = portfolios.id)
           + (SELECT total(trade_count) FROM trade_lines WHERE portfolio_id = portfolios.id) AS count,
         EXISTS (SELECT 1 FROM json_each(portfolios.markets) JOIN markets AS own ON own.id = value
                 WHERE own.fields ->> 'simulated') AS simulated
       FROM portfolios ORDER BY name`,
    )
    .all()
    .map((row) => ({
      ...row,
      markets: marketIds.parse(JSON.parse(row.markets)),
      simulated: row.simulated === 1,
      ledger: ledgerKindOf(db, row.id),
      currency: reportingCurrency(row.id).read(db) ?? undefined,
    }));
}

/** The names of the portfolios with a position in a market, now or in their ledgers. */
export function portfoliosUsing(db: Db, market: string): string[] {
  const past = db
    .prepare<[string], number>('SELECT portfolio_id FROM ledger_entries, json_each(markets) WHERE value = ?')
    .pluck()
    .all(market);
  return listPortfolios(db).flatMap(({ id, name, markets }) =>
    markets.includes(market) || past.includes(id) ? [name] : [],
  );
}

/** Letter case does not matter. */
export function findPortfolio(db: Db, name: string): number | undefined {
  return db.prepare<[string], number>('SELECT id FROM portfolios WHERE name = ?').pluck().get(name.trim());
}

export const deletedPortfolio = (): Failure =>
  new Failure('not-found', 'That portfolio has been deleted.', 'Choose another.');

export function portfolioNameOf(db: Db, id: number): string {
  const name = db.prepare<[number], string>('SELECT name FROM portfolios WHERE id = ?').pluck().get(id);
  if (name === undefined) throw deletedPortfolio();
  return name;
}

function storedTerms(db: Db, id: number): { id: number; terms: string }[] {
  return db
    .prepare<[number], { id: number; terms: string }>(
      'SELECT id, terms FROM positions WHERE portfolio_id = ? ORDER BY id',
    )
    .all(id);
}

/** SQLite joins the rows, which is many times quicker than reading each. */
function hashOfRows(db: Db, portfolioId: number, text: 'terms' | 'id || terms'): string {
  const rows = `SELECT CAST(group_concat(${text}) AS BLOB) FROM (SELECT * FROM positions WHERE portfolio_id = ? ORDER BY id)`;
  return hashOf(db.prepare<[number], Uint8Array | null>(rows).pluck().get(portfolioId) ?? '');
}

/** Changes whenever a portfolio's positions do. */
export const positionsHash = (db: Db, portfolioId: number): string => hashOfRows(db, portfolioId, 'terms');

/** As `positionsHash`, but it also changes when a position is deleted and entered again. */
export const rowsHash = (db: Db, portfolioId: number): string => hashOfRows(db, portfolioId, 'id || terms');

/** The rows that each connection read last. Checking their terms is slow, and an edit changes few of them. */
const lastRead = cache<{ rows?: Map<number, { terms: string; stored: StoredPosition }> }>();

const WORTH_COMPILING = 2000;
const compiledPosition = once(() => z.compile(position));
const asStored = new WeakSet();

/** Whether it came from `readPositions`, and so has been checked. */
export const isAsStored = (held: unknown): held is Position => asStored.has(held as object);

export function readPositions(db: Db, portfolioId: number): StoredPosition[] {
  const known = lastRead(db, [], () => ({}));
  const stored = storedTerms(db, portfolioId);
  const schema = stored.length < WORTH_COMPILING ? position : compiledPosition();
  const rows = stored.map(({ id, terms }) => {
    const row = known.rows?.get(id);
    if (row?.terms === terms) return row;
    const held = schema.parse(JSON.parse(terms));
    asStored.add(held);
    return { terms, stored: { id, position: held } };
  });
  known.rows = new Map(rows.map((row) => [row.stored.id, row]));
  return rows.map((row) => row.stored);
}

export function readPosition(db: Db, portfolioId: number, id: number): Position | undefined {
  const terms = db
    .prepare<[number, number], string>('SELECT terms FROM positions WHERE portfolio_id = ? AND id = ?')
    .pluck()
    .get(portfolioId, id);
  return terms === undefined ? undefined : position.parse(JSON.parse(terms));
}

/** Its undated or latest positions. `heldPortfolio` also knows of trades and of other dates. */
export function readPortfolio(db: Db, id: number): Portfolio {
  return { id, name: portfolioNameOf(db, id), positions: readPositions(db, id).map((stored) => stored.position) };
}

function requireFreeName(db: Db, name: string, owner?: number): void {
  const holder = findPortfolio(db, name);
  if (holder !== undefined && holder !== owner) {
    throw new Failure('conflict', `There is already a portfolio named "${name}".`, 'Choose another name.');
  }
}

/** Ends every change of positions, inside its transaction. */
function recordContents(db: Db, id: number, positions: readonly Position[]): void {
  if (positions.length > MAX_POSITIONS) {
    const most = formatNumber(MAX_POSITIONS, COUNT);
    throw new Failure('too-large', `A portfolio holds at most ${most} positions.`, 'Split it, or net its trades.');
  }
  // A portfolio whose last file closed everything is still measured on its markets' days.
  if (positions.length > 0 || !ledgerKindOf(db, id)) setMarkets(db, id, marketsOf(positions));
}

export function setMarkets(db: Db, id: number, markets: readonly string[]): void {
  db.prepare('UPDATE portfolios SET markets = ? WHERE id = ?').run(JSON.stringify(markets), id);
}

/** False when the portfolio already held exactly these, and so nothing was written. */
export function replacePositions(db: Db, id: number, positions: readonly Position[]): boolean {
  const terms = positions.map(termsOf);
  return transaction(db, () => {
    refuseIfTrades(db, id);
    const stored = storedTerms(db, id);
    if (stored.length === terms.length && stored.every((row, i) => row.terms === terms[i])) return false;
    recordContents(db, id, positions);
    db.prepare('DELETE FROM positions WHERE portfolio_id = ?').run(id);
    const insert = db.prepare('INSERT INTO positions (portfolio_id, terms) VALUES (?, ?)');
    for (const text of terms) insert.run(id, text);
    return true;
  });
}

export function createPortfolio(db: Db, name: string, positions: readonly Position[] = []): number {
  return transaction(db, () => {
    requireFreeName(db, name);
    const id = Number(db.prepare('INSERT INTO portfolios (name) VALUES (?)').run(name).lastInsertRowid);
    replacePositions(db, id, positions);
    return id;
  });
}

export function renamePortfolio(db: Db, id: number, name: string): void {
  transaction(db, () => {
    portfolioNameOf(db, id);
    requireFreeName(db, name, id);
    db.prepare('UPDATE portfolios SET name = ? WHERE id = ?').run(name, id);
  });
}

export function deletePortfolio(db: Db, id: number): void {
  db.prepare('DELETE FROM portfolios WHERE id = ?').run(id);
}

const marketsIn = (held: Position | null): string => marketsOf(held ? [held] : []).join();

/** Makes all of the changes or none, and returns them with the ids of the new positions. */
export function changePositions(db: Db, portfolioId: number, changes: readonly PositionChange[]): PositionChange[] {
  const current = db.prepare<[number], { owner: number; terms: string }>(
    'SELECT portfolio_id AS owner, terms FROM positions WHERE id = ?',
  );
  const put = db.prepare('INSERT OR REPLACE INTO positions (id, portfolio_id, terms) VALUES (?, ?, ?)');
  const remove = db.prepare('DELETE FROM positions WHERE id = ?');

  function apply({ id, before, after }: PositionChange): PositionChange {
    const stored = id === undefined ? undefined : current.get(id);
    if (before ? stored?.owner !== portfolioId || stored.terms !== termsOf(before) : stored) {
      throw new Failure(
        'conflict',
        'The position was changed elsewhere, perhaps by an import, so this edit was not saved.',
        'Look at the portfolio as it now stands, and make the edit again.',
      );
    }
    if (after) return { id: Number(put.run(id ?? null, portfolioId, termsOf(after)).lastInsertRowid), before, after };
    remove.run(id ?? null);
    return { id, before, after };
  }

  return transaction(db, () => {
    portfolioNameOf(db, portfolioId);
    refuseIfTrades(db, portfolioId);
    const made = changes.map(apply);
    // Most edits add nothing and stay in their markets, and need not read a large portfolio.
    if (made.some(({ before, after }) => marketsIn(before) !== marketsIn(after))) {
      recordContents(db, portfolioId, readPortfolio(db, portfolioId).positions);
    }
    return made;
  });
}

export function appendPositions(db: Db, id: number, positions: readonly Position[]): PositionChange[] {
  return changePositions(
    db,
    id,
    positions.map((after) => ({ before: null, after })),
  );
}
