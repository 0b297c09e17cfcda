import { bookPath } from '../../../shared/domain/books.ts';
import { once } from '../../../shared/domain/cache.ts';
import { toDay, toIso, type Day } from '../../../shared/domain/dates.ts';
import { groupedBy } from '../../../shared/domain/grouped-by.ts';
import {
  instrumentKey,
  isRolling,
  lineKey,
  netQuantity,
  unitOf,
  withoutDust,
} from '../../../shared/domain/ledger/lines.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { byDay, type Fill, type Line, type Marking } from './line.ts';
import { isImplied, type Exercise, type Marker } from './marker.ts';

export interface ClosedRow {
  readonly position: Position;
  readonly closingPrice: number;
}

/** What a file says was held from one day on, and what it says was closed. */
export interface Statement {
  readonly day: Day;
  readonly rows: readonly Position[];
  readonly closed: readonly ClosedRow[];
}

const dealtOn = ({ tradeDate }: Position): Day => (tradeDate === undefined ? -Infinity : toDay(tradeDate));

/** Gathers fills and markings into lines. */
class Lines {
  private readonly lines = new Map<string, Line & { fills: Fill[]; markings: Marking[] }>();
  private readonly marker: Marker;

  constructor(marker: Marker) {
    this.marker = marker;
  }

  of(row: Position, isRestruck = isRolling(row)): { fills: Fill[]; markings: Marking[] } {
    const key = `${lineKey(row)}${isRestruck}`;
    if (!this.lines.has(key)) {
      this.lines.set(key, {
        book: row.book && bookPath(row.book),
        unit: unitOf(row),
        fills: [],
        markings: [],
        isRestruck,
      });
    }
    return this.lines.get(key)!;
  }

  /** Rows of one line keep their own marks, so that its P&L agrees with their values. */
  mark(rows: readonly Position[], day: Day, markedOn = day, isRestruck?: boolean): void {
    const last = rows.at(-1);
    if (!last || !('volatility' in last)) return;
    const net = netQuantity(rows);
    const parts = (net === 0 ? [last] : rows).map((row) => ({
      weight: net === 0 ? 1 : row.quantity / net,
      marked: once(() => this.marker.withMarks(row, Math.max(markedOn, dealtOn(row)))),
    }));
    this.of(last, isRestruck).markings.push({ day, parts });
  }

  get all(): Line[] {
    return [...this.lines.values()].map((line) => ({
      ...line,
      fills: line.fills.sort(byDay),
      markings: line.markings.sort(byDay),
    }));
  }
}

/** How the quantity held at one price, on one side of one book, has changed. */
interface LotChange {
  readonly row: Position;
  before: number;
  after: number;
}

function lotChanges(before: readonly Position[], after: readonly Position[]): LotChange[] {
  const changes = new Map<string, LotChange>();
  for (const [side, rows] of [
    ['after', after],
    ['before', before],
  ] as const) {
    for (const row of rows) {
      if (row.tradePrice === undefined || isRolling(row)) continue;
      const key = `${row.tradePrice} ${row.quantity > 0} ${lineKey(row)}`;
      const change = changes.get(key) ?? { row, before: 0, after: 0 };
      change[side] = withoutDust(change[side] + Math.abs(row.quantity));
      changes.set(key, dealtOn(row) > dealtOn(change.row) ? { ...change, row } : change);
    }
  }
  return [...changes.values()].sort((a, b) => byDay({ day: dealtOn(a.row) }, { day: dealtOn(b.row) }));
}

/** One instrument, in all books, from one file to the next. */
interface Step {
  readonly day: Day;
  /** The date of the file before. */
  readonly previous: Day | undefined;
  readonly before: readonly Position[];
  readonly after: readonly Position[];
  readonly closed: readonly ClosedRow[];
}

type RowFill = readonly [row: Position, fill: Fill];

/** The fills whose prices the file gives: lots that moved between books, new lots, and closing prices. */
function statedFills({ day, previous, before, after, closed }: Step): RowFill[] {
  const fills: RowFill[] = [];
  const add = (row: Position, size: number, kind?: Fill['kind']): void =>
    void fills.push([row, { day, quantity: Math.sign(row.quantity) * size, price: row.tradePrice, kind }]);
  const closedRows = closed.map(({ position }) => position);
  const changes = lotChanges(before, previous === undefined ? after : [...after, ...closedRows]);

  for (const alike of groupedBy(changes, ({ row }) => `${row.tradePrice} ${row.quantity > 0}`).values()) {
    for (const [from, to] of alike.flatMap((one) => alike.map((other) => [one, other] as const))) {
      const moved = Math.min(from.before - from.after, to.after - to.before);
      if (moved <= 0) continue;
      add(from.row, -moved, 'transfer');
      add(to.row, moved, 'transfer');
      from.before -= moved;
      to.before += moved;
    }
  }
  // Once a price has gone, an undated one may be the same position restated, with all its past gains in its price.
  const isRestated = changes.some((change) => change.before > 0 && change.after === 0);
  for (const { row, before: was, after: is } of changes) {
    if (is <= was) continue;
    if (previous === undefined) add(row, is, dealtOn(row) < day ? 'transfer' : undefined);
    else if (!isRestated || dealtOn(row) > previous) add(row, is - was);
  }
  for (const { position: row, closingPrice: price } of closed) {
    if (previous === undefined && row.tradePrice === undefined) continue;
    if (previous === undefined) add(row, Math.abs(row.quantity));
    fills.push([row, { day, quantity: -row.quantity, price }]);
  }
  return fills;
}

/** What the stated fills leave unexplained is dealt at the settlement, or at the closing price of a row of no lots. */
function fillsOf(step: Step): RowFill[] {
  const { day, before, after, closed } = step;
  const stated = statedFills(step);
  const sizes = [
    ...after.map((row) => ({ row, quantity: row.quantity })),
    ...before.map((row) => ({ row, quantity: -row.quantity })),
    ...stated.map(([row, { quantity }]) => ({ row, quantity: -quantity })),
  ];
  const isDealt = step.previous !== undefined && netQuantity(sizes) !== 0;
  const rest = [...groupedBy(sizes, ({ row }) => lineKey(row))].map(([key, own]): RowFill => {
    const price = closed.find(({ position }) => position.quantity === 0 && lineKey(position) === key)?.closingPrice;
    return [
      own[0]!.row,
      { day, quantity: netQuantity(own), price, kind: isDealt && price === undefined ? 'assumed' : undefined },
    ];
  });
  return [...stated, ...rest].filter(([, fill]) => fill.quantity !== 0);
}

/** Most rows repeat from one file to the next. A premium that repeats is still a new mark. */
function isUnchanged({ before, after, closed }: Pick<Step, 'before' | 'after' | 'closed'>): boolean {
  return (
    closed.length === 0 &&
    before.length === after.length &&
    after.every((row, i) => row === before[i] && !isImplied(row))
  );
}

function futureFrom(row: Position, { day, future, strike }: Exercise): Position {
  const dealt = { quantity: future.quantity * row.quantity, tradePrice: strike, tradeDate: toIso(day) };
  return { ...future, ...dealt, book: row.book, tags: row.tags };
}

/** The trades that a series of files implies. Instruments that had expired by `since` may be left out. */
export function linesOfStatements(statements: readonly Statement[], marker: Marker, since: Day): Line[] {
  const lines = new Lines(marker);
  let held: Position[] = [];

  function exercise(isDue: (row: Position) => boolean): void {
    held = held.map((row) => {
      const made = row.type === 'option' && isDue(row) ? marker.exerciseOf(row, since) : undefined;
      if (!made) return row;
      const future = futureFrom(row, made);
      lines.of(row).fills.push({ day: made.day, quantity: -row.quantity, price: 0, kind: 'exercise' });
      lines.of(future).fills.push({ day: made.day, quantity: future.quantity, price: made.strike, kind: 'exercise' });
      return future;
    });
  }

  statements.forEach(({ day, rows: listed, closed: allClosed }, index) => {
    const [previous, until] = [statements[index - 1], statements[index + 1]?.day ?? Infinity];
    // An option that expired long ago may have become a future that is still held.
    const isLive = (row: Position): boolean =>
      marker.expiryOf(row) >= (row.type === 'option' ? day : Math.max(day, since));
    // A closed row that stays in the file is closed once.
    const seen = groupedBy(previous?.closed ?? [], (row) => JSON.stringify(row));
    const closed = allClosed.filter((row) => !seen.get(JSON.stringify(row))?.pop() && isLive(row.position));
    const rows = listed.filter(isLive);
    const now = rows.filter((row) => dealtOn(row) <= day);

    const named = once(() => new Set([...now, ...closed.map(({ position }) => position)].map(lineKey)));
    exercise((row) => marker.expiryOf(row) === day && !named().has(lineKey(row)));
    const [before, after] = [groupedBy(held.filter(isLive), instrumentKey), groupedBy(now, instrumentKey)];
    const closedIn = groupedBy(closed, ({ position }) => instrumentKey(position));
    for (const key of new Set([...before.keys(), ...after.keys(), ...closedIn.keys()])) {
      const step = { before: before.get(key) ?? [], after: after.get(key) ?? [], closed: closedIn.get(key) ?? [] };
      if (isUnchanged(step)) continue;
      for (const [row, fill] of fillsOf({ day, previous: previous?.day, ...step })) lines.of(row).fills.push(fill);
      for (const own of groupedBy(step.after, lineKey).values()) lines.mark(own, day);
    }

    held = now;
    for (const row of rows.filter((one) => dealtOn(one) > day && dealtOn(one) < until)) {
      held.push(row);
      lines.of(row).fills.push({ day: dealtOn(row), quantity: row.quantity, price: row.tradePrice });
      lines.mark(
        rows.filter((one) => lineKey(one) === lineKey(row) && dealtOn(one) <= dealtOn(row)),
        dealtOn(row),
        day,
      );
    }
    exercise((row) => marker.expiryOf(row) < until);
  });
  return lines.all;
}

/** Undated positions stand for every date from their trade date, and their premiums are those of `markedOn`. */
export function linesOfUndated(rows: readonly Position[], marker: Marker, markedOn: Day): Line[] {
  const lines = new Lines(marker);
  const isRestruck = (row: Position): boolean => isRolling(row) || row.tradePrice === undefined;
  for (const own of groupedBy(rows, (row) => `${lineKey(row)}${isRestruck(row)}`).values()) {
    const restruck = isRestruck(own[0]!);
    for (const row of own)
      lines.of(row, restruck).fills.push({ day: dealtOn(row), quantity: row.quantity, price: row.tradePrice });
    // An option that has expired can be marked no later than the day before.
    const day = Math.min(markedOn, marker.expiryOf(own[0]!) - 1);
    for (const from of new Set(own.map(dealtOn)))
      lines.mark(
        own.filter((row) => dealtOn(row) <= from),
        from,
        day,
        restruck,
      );
  }
  return lines.all;
}

/** A file's rows on a later day, followed by the futures that its options have become since. */
export function carriedTo(day: Day, statement: Statement, marker: Marker): Position[] {
  if (day <= statement.day) return [...statement.rows];
  const isPremium = (row: Position): boolean =>
    'volatility' in row &&
    row.volatility.kind === 'implied' &&
    (row.volatility.premium !== undefined || row.tradeDate === undefined);
  const futures = statement.rows.flatMap((row) => {
    const isDue = row.type === 'option' && marker.expiryOf(row) >= statement.day && marker.expiryOf(row) < day;
    const made = isDue ? marker.exerciseOf(row, day - 1) : undefined;
    return made ? futureFrom(row, made) : [];
  });
  return [...statement.rows.map((row) => (isPremium(row) ? marker.withMarks(row, statement.day) : row)), ...futures];
}
