import { bookPath } from '../../shared/domain/books.ts';
import { cache, memoised } from '../../shared/domain/cache.ts';
import { toDay, type Day, type IsoDate } from '../../shared/domain/dates.ts';
import { required } from '../../shared/domain/errors.ts';
import type { TradeEvent } from '../../shared/domain/ledger/entries.ts';
import { groupedBy } from '../../shared/domain/grouped-by.ts';
import { instrumentKey, lineKey, netQuantity, unitOf } from '../../shared/domain/ledger/lines.ts';
import { firstDayOf, toMonth } from '../../shared/domain/months.ts';
import { calibrationsOf, marketsOf, position, type Position } from '../../shared/domain/positions.ts';
import type { Db } from './database.ts';
import { ledgerRevision } from './ledger-entries.ts';
import { bytesOf } from './series.ts';

/** The numbers kept for each trade of a line: its first event, day, quantity, price, and index among the units. */
export const FILL_WIDTH = 5;

/** No contract trades or fixes later than this many months after the last that its terms name. */
const MONTHS_TO_EXPIRE = 3;
/** The future that a serial option becomes can be this much later again. */
const MONTHS_TO_FUTURE = 6;

/** A trade as it stands. */
export interface StandingTrade {
  /** The id of its first event, which orders the trades of a day however they are amended. */
  readonly number: number;
  readonly isCancelled: boolean;
  readonly terms: string;
}

export interface TradeChange {
  readonly trade: string;
  readonly kind: TradeEvent['kind'];
  readonly position: Position;
  /** Undefined for a new trade. */
  readonly number?: number;
  /** What it replaces, unless that was cancelled. */
  readonly before?: Position;
}

export interface LineSummary {
  readonly book: string | null;
  readonly markets: string;
  readonly quantity: number;
  readonly firstDay: Day;
  readonly lastDay: Day;
  readonly endDay: Day;
}

/** The standing trades in one instrument and book, by day. */
export interface StoredLine {
  readonly book: string | undefined;
  /** The same object for every book. */
  readonly instrument: Position;
  /** With the marks of the trades that give this index. */
  readonly unit: (index: number) => Position;
  readonly calibrations: readonly number[];
  readonly fills: Float64Array;
}

interface LineRow {
  readonly book: string | null;
  readonly units: string;
  readonly fills: Buffer;
}

const doublesOf = (bytes: Buffer): Float64Array => new Float64Array(new Uint8Array(bytes).buffer);

export function tradeFinder(db: Db, portfolioId: number): (trade: string) => StandingTrade | undefined {
  const select = db.prepare<[number, string], { id: number; kind: string; terms: string }>(
    'SELECT id, kind, terms FROM trade_events WHERE portfolio_id = ? AND trade = ? ORDER BY id',
  );
  return (trade) => {
    const events = select.all(portfolioId, trade);
    const [first, last] = [events[0], events.at(-1)];
    return first && last && { number: first.id, isCancelled: last.kind === 'cancel', terms: last.terms };
  };
}

function endDayOf(held: Position, lastDay: Day): Day {
  const named = instrumentKey(held).match(/(?<=")\d{4}-\d\d(?=(-\d\d)?")/g);
  if (!named || held.type === 'curve-derivative' || held.type === 'inventory') return Number.MAX_SAFE_INTEGER;
  const margin = MONTHS_TO_EXPIRE + (held.type === 'option' ? MONTHS_TO_FUTURE : 0);
  return Math.max(firstDayOf(Math.max(...named.map(toMonth)) + margin), lastDay);
}

interface LineEdit {
  readonly number: number;
  readonly held: Position;
  readonly isRemoval: boolean;
}

/** Returns the line's net quantity before and after. */
function rewriteLine(db: Db, portfolioId: number, line: string, edits: readonly LineEdit[]): [number, number] {
  const where = 'FROM trade_lines WHERE portfolio_id = ? AND line = ?';
  const stored = db.prepare<[number, string], LineRow>(`SELECT book, units, fills ${where}`).get(portfolioId, line);
  db.prepare(`DELETE ${where}`).run(portfolioId, line);
  const units = new Map(stored?.units.split('\n').map((unit, index) => [unit, index]));
  const packed = doublesOf(stored?.fills ?? Buffer.alloc(0));
  type Packed = [number: number, day: Day, quantity: number, price: number, unit: number];
  const fills = new Map<number, Packed>();
  for (let at = 0; at < packed.length; at += FILL_WIDTH) {
    const fill = [...packed.subarray(at, at + FILL_WIDTH)] as Packed;
    fills.set(fill[0], fill);
  }
  const net = (): number => netQuantity([...fills.values()].map(([, , quantity]) => ({ quantity })));
  const before = net();
  for (const { number, held, isRemoval } of edits) {
    fills.delete(number);
    if (isRemoval) continue;
    const unit = JSON.stringify(unitOf(held));
    if (!units.has(unit)) units.set(unit, units.size);
    fills.set(number, [
      number,
      toDay(required(held.tradeDate)),
      held.quantity,
      required(held.tradePrice),
      required(units.get(unit)),
    ]);
  }
  const sorted = [...fills.values()].sort((a, b) => a[1] - b[1] || a[0] - b[0]);
  const [first, last] = [sorted[0], sorted.at(-1)];
  if (!first || !last) return [before, 0];
  const { held } = required(edits[0]);
  db.prepare('INSERT INTO trade_lines VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)').run(
    ...[portfolioId, line, held.book === undefined ? null : bookPath(held.book), JSON.stringify(marketsOf([held]))],
    ...[sorted.length, net(), first[1], last[1], endDayOf(held, last[1])],
    ...[[...units.keys()].join('\n'), bytesOf(Float64Array.from(sorted.flat()))],
  );
  return [before, net()];
}

/** Records events under the entry that `enter` makes, once it has been told a trade of each line that they close. */
export function recordTrades(
  db: Db,
  portfolioId: number,
  changes: readonly TradeChange[],
  enter: (closed: Position[]) => number,
): void {
  const firstId =
    (db.prepare<[], number>("SELECT seq FROM sqlite_sequence WHERE name = 'trade_events'").pluck().get() ?? 0) + 1;
  const edits = changes.flatMap(({ kind, position: held, before, number }, index): LineEdit[] => [
    ...(before && number !== undefined ? [{ number, held: before, isRemoval: true }] : []),
    ...(kind === 'cancel' ? [] : [{ number: number ?? firstId + index, held, isRemoval: false }]),
  ]);
  const closed = [...groupedBy(edits, ({ held }) => lineKey(held))].flatMap(([line, own]) => {
    const [before, after] = rewriteLine(db, portfolioId, line, own);
    const dealt = own.find(({ isRemoval }) => !isRemoval);
    return before !== 0 && after === 0 && dealt ? { ...dealt.held, quantity: before } : [];
  });
  const entryId = enter(closed);
  const insert = db.prepare('INSERT INTO trade_events VALUES (?, ?, ?, ?, ?, ?, ?)');
  changes.forEach(({ trade, kind, position: held }, index) =>
    insert.run(firstId + index, portfolioId, entryId, trade, kind, held.tradeDate, JSON.stringify(held)),
  );
}

const summaries = cache<readonly LineSummary[]>();

export function lineSummaries(db: Db, portfolioId: number): readonly LineSummary[] {
  const select = db.prepare<[number], LineSummary>(
    `SELECT book, markets, quantity, first_day AS firstDay, last_day AS lastDay, end_day AS endDay
     FROM trade_lines WHERE portfolio_id = ?`,
  );
  return summaries(db, [portfolioId, ledgerRevision(db, portfolioId)], () => select.all(portfolioId));
}

/** Those that could be open between two days, by book and instrument. */
export function readLines(db: Db, portfolioId: number, from: Day, to: Day): StoredLine[] {
  const parsed = memoised((terms: string) => position.parse(JSON.parse(terms)));
  const instruments = new Map<string, Position>();
  return db
    .prepare<[number, Day, Day], LineRow & { line: string }>(
      'SELECT line, book, units, fills FROM trade_lines WHERE portfolio_id = ? AND end_day >= ? AND first_day <= ?',
    )
    .all(portfolioId, from, to)
    .sort((a, b) => (a.line < b.line ? -1 : 1))
    .map(({ line, book, units, fills }) => {
      const listed = units.split('\n');
      const unit = (index: number): Position => parsed(required(listed[index]));
      const key = line.slice(line.lastIndexOf('\n'));
      const instrument = instruments.get(key) ?? unit(0);
      instruments.set(key, instrument);
      const calibrations = units.includes('"calibration"') ? calibrationsOf(listed.map(parsed)) : [];
      return { book: book ?? undefined, instrument, unit, calibrations, fills: doublesOf(fills) };
    });
}

const EVENTS = `
  SELECT trade, events.kind, terms, source, recorded_at AS recordedAt
  FROM trade_events AS events JOIN ledger_entries ON ledger_entries.id = entry_id
  WHERE events.portfolio_id = :portfolioId`;

function eventsWhere(db: Db, condition: string, values: object): TradeEvent[] {
  return db
    .prepare<object, Omit<TradeEvent, 'position'> & { terms: string }>(`${EVENTS} AND ${condition}`)
    .all(values)
    .map(({ terms, ...event }) => ({ ...event, position: position.parse(JSON.parse(terms)) }));
}

/** The last version of each trade dated in a period, the latest trades first. */
export function listTrades(db: Db, portfolioId: number, from: IsoDate, to: IsoDate, most: number): TradeEvent[] {
  const isLast =
    'events.id = (SELECT max(id) FROM trade_events WHERE portfolio_id = :portfolioId AND trade = events.trade)';
  const condition = `trade_date BETWEEN :from AND :to AND ${isLast} ORDER BY trade_date DESC, events.id DESC LIMIT :most`;
  return eventsWhere(db, condition, { portfolioId, from, to, most });
}

/** Every version of a trade, the first first. */
export function tradeHistory(db: Db, portfolioId: number, trade: string): TradeEvent[] {
  return eventsWhere(db, 'trade = :trade ORDER BY events.id', { portfolioId, trade });
}

export function tradeNamer(db: Db): (number: number) => string | undefined {
  const select = db.prepare<[number], string>('SELECT trade FROM trade_events WHERE id = ?').pluck();
  return (number) => select.get(number);
}
