import { memoised, once } from '../../../shared/domain/cache.ts';
import { toDay, toIso, type Day, type IsoDate } from '../../../shared/domain/dates.ts';
import { required } from '../../../shared/domain/errors.ts';
import type { PortfolioSummary } from '../../../shared/domain/portfolios/portfolio.ts';
import { calibrationsOf, type Position } from '../../../shared/domain/positions.ts';
import { byDay, type Fill, type Line, type Marking } from '../../quant/ledger/line.ts';
import { isImplied, Marker } from '../../quant/ledger/marker.ts';
import { carriedTo, linesOfStatements, linesOfUndated, type Statement } from '../../quant/ledger/statements.ts';
import { netPositions, withExercises } from '../../quant/ledger/trades.ts';
import type { Db } from '../../store/database.ts';
import { listStatements, statementReader, type StatementHeader } from '../../store/ledger-entries.ts';
import { readPortfolio } from '../../store/portfolios.ts';
import { FILL_WIDTH, readLines, type StoredLine } from '../../store/trades.ts';
import { loadMarketData } from '../market-data.ts';
import { valuationDayOf } from '../portfolios/market-data.ts';
import { ledgerCurrency, ledgerMarkets, quotedAmong, statementOn, tradingDaysOf } from './markets.ts';

/** A portfolio between two days, however it is kept. */
export interface Ledger {
  readonly marker: Marker;
  readonly lines: () => readonly Line[];
  /** After a day's trading, exercises and expiries. */
  readonly positionsOn: (day: Day) => Position[];
}

function markerFor(db: Db, portfolio: PortfolioSummary, to: Day, calibrationIds: readonly number[]): Marker {
  const data = loadMarketData(db, {
    markets: quotedAmong(db, ledgerMarkets(db, portfolio, to)),
    calibrationIds,
    currency: portfolio.currency,
  });
  return new Marker(data, ledgerCurrency(db, portfolio, to), to);
}

/** An option has one mark in all books: that of its latest trade. */
function linesOfTrades(stored: readonly StoredLine[], marker: Marker): Line[] {
  const marks = memoised<Position, Map<Day, Marking & { trade: number }>>(() => new Map());
  const lines = stored.map(({ book, instrument, unit, fills: packed }) => {
    const own = 'volatility' in instrument ? marks(instrument) : undefined;
    const fills: Fill[] = [];
    for (let at = 0; at < packed.length; at += FILL_WIDTH) {
      const field = (offset: number): number => packed[at + offset] ?? NaN;
      const [trade, day, price] = [field(0), field(1), field(3)];
      fills.push({ trade, day, quantity: field(2), price });
      if (!own || (own.get(day)?.trade ?? 0) > trade) continue;
      const index = field(4);
      const marked = once(() =>
        isImplied(unit(index))
          ? marker.withMarks({ ...unit(index), tradePrice: price, tradeDate: toIso(day) }, day)
          : unit(index),
      );
      own.set(day, { day, trade, parts: [{ weight: 1, marked }] });
    }
    return { book, unit: instrument, fills };
  });
  const markings = memoised((instrument: Position) => [...marks(instrument).values()].sort(byDay));
  return lines.map((line) => ({ ...line, markings: markings(line.unit) }));
}

function ledgerOfTrades(db: Db, portfolio: PortfolioSummary, from: Day, to: Day): Ledger {
  const stored = readLines(db, portfolio.id, from, to);
  const marker = markerFor(
    db,
    portfolio,
    to,
    stored.flatMap(({ calibrations }) => calibrations),
  );
  const lines = once(() => withExercises(linesOfTrades(stored, marker), marker, from));
  return { marker, lines, positionsOn: (day) => netPositions(lines(), marker, day) };
}

function ledgerOfStatements(db: Db, portfolio: PortfolioSummary, from: Day, to: Day, isWhole: boolean): Ledger {
  const headers = listStatements(db, portfolio.id);
  const firstDated = toDay(required(headers.find(({ asOf }) => asOf !== null)?.asOf));
  const read = statementReader(db);
  // What was held before the first file is brought forward on the trading day before it.
  const openingDay = (markets: readonly string[]): Day =>
    tradingDaysOf(db, markets)
      .filter((day) => day < firstDated)
      .at(-1) ?? firstDated - 1;
  const statement = memoised((header: StatementHeader): Statement => ({
    ...read(header.id),
    day: header.asOf === null ? openingDay(header.markets) : toDay(header.asOf),
    // The latest positions can be edited by hand.
    ...(header === headers.at(-1) && { rows: readPortfolio(db, portfolio.id).positions }),
  }));
  const last = statementOn(headers, toIso(to));
  const needed = last
    ? headers.slice(isWhole ? 0 : headers.indexOf(last), headers.indexOf(last) + 1).map(statement)
    : [];
  const marker = markerFor(
    db,
    portfolio,
    to,
    needed.flatMap(({ rows }) => calibrationsOf(rows)),
  );
  return {
    marker,
    lines: once(() => linesOfStatements(needed, marker, from)),
    positionsOn(day) {
      const header = statementOn(headers, toIso(day));
      return header ? carriedTo(day, statement(header), marker) : [];
    },
  };
}

function ledgerOfUndated(db: Db, portfolio: PortfolioSummary, to: Day): Ledger {
  const { positions } = readPortfolio(db, portfolio.id);
  const latest = Math.max(valuationDayOf(db, portfolio.markets), to);
  const marker = markerFor(db, portfolio, latest, calibrationsOf(positions));
  const marked = once(() => positions.map((held) => marker.withMarks(held, latest)));
  return { marker, lines: once(() => linesOfUndated(positions, marker, latest)), positionsOn: marked };
}

export function openLedger(db: Db, portfolio: PortfolioSummary, from: Day, to: Day): Ledger {
  if (portfolio.ledger === 'trades') return ledgerOfTrades(db, portfolio, from, to);
  return portfolio.ledger ? ledgerOfStatements(db, portfolio, from, to, true) : ledgerOfUndated(db, portfolio, to);
}

/** What a portfolio held after a day's trading. Undated positions stand for every day. */
export function heldOn(db: Db, portfolio: PortfolioSummary, day: Day): Position[] {
  if (portfolio.ledger === undefined) return [...readPortfolio(db, portfolio.id).positions];
  const ledger =
    portfolio.ledger === 'trades'
      ? ledgerOfTrades(db, portfolio, day, day)
      : ledgerOfStatements(db, portfolio, day, day, false);
  return ledger.positionsOn(day);
}

/** Whether the ledger speaks for a day. Before its first file, a portfolio's earlier undated positions still do. */
export function isRecordedOn(db: Db, { id, ledger }: PortfolioSummary, date: IsoDate): boolean {
  return ledger === 'trades' || (ledger === 'positions' && statementOn(listStatements(db, id), date)?.asOf !== null);
}
