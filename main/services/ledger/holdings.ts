import { attemptOr } from '../../../shared/domain/attempt.ts';
import { memoised } from '../../../shared/domain/cache.ts';
import { toDay, toIso, type Day, type IsoDate } from '../../../shared/domain/dates.ts';
import { required } from '../../../shared/domain/errors.ts';
import { lineKey } from '../../../shared/domain/ledger/lines.ts';
import type { Portfolio, PortfolioSummary } from '../../../shared/domain/portfolios/portfolio.ts';
import { marketsOf, type Position } from '../../../shared/domain/positions.ts';
import { keyOfLine } from '../../quant/ledger/line.ts';
import { lotsOn } from '../../quant/ledger/trades.ts';
import { consistently, type Db } from '../../store/database.ts';
import { marketList } from '../../store/ledger-entries.ts';
import { readPortfolio } from '../../store/portfolios.ts';
import { readTradingDays } from '../../store/quotes.ts';
import { lineSummaries, tradeNamer } from '../../store/trades.ts';
import { summaryOf } from '../portfolios/catalogue.ts';
import { valuationDayOf } from '../portfolios/market-data.ts';
import { heldMarkets, quotedAmong } from './markets.ts';
import { heldOn, openLedger } from './open.ts';

/** The markets whose prices set the as-of date. A desk may stop importing one once its last trade there has ended. */
export function datingMarkets(db: Db, portfolio: PortfolioSummary, date?: IsoDate): readonly string[] {
  const markets = heldMarkets(db, portfolio, date);
  if (portfolio.ledger !== 'trades') return markets;
  const lastDays = new Map(quotedAmong(db, markets).map((id) => [id, readTradingDays(db, id).at(-1) ?? Infinity]));
  const wanted = date === undefined ? Math.max(...lastDays.values()) : toDay(date);
  const openAfter = memoised((day: Day) => marketsOf(heldOn(db, portfolio, day)));
  const isTradedAfter = (id: string, day: Day): boolean =>
    lineSummaries(db, portfolio.id).some((line) => line.lastDay > day && marketList(line.markets).includes(id));
  const left = markets.filter((id) => {
    const last = lastDays.get(id) ?? Infinity;
    return last >= wanted || isTradedAfter(id, last) || openAfter(last).includes(id);
  });
  return left.length > 0 ? left : markets;
}

/** The day of the last trade, or of the latest prices if that is later. */
function latestDayOf(db: Db, portfolio: PortfolioSummary): Day {
  const priced = attemptOr(
    () => valuationDayOf(db, datingMarkets(db, portfolio)),
    () => 0,
  );
  return lineSummaries(db, portfolio.id).reduce((last, line) => Math.max(last, line.lastDay), priced);
}

/** A portfolio with what it held on a date, or holds now. */
export function heldPortfolio(db: Db, id: number, asOf?: IsoDate): Portfolio {
  return consistently(db, () => {
    const summary = summaryOf(db, id);
    if (asOf === undefined && summary.ledger !== 'trades') return readPortfolio(db, id);
    return {
      id,
      name: summary.name,
      positions: heldOn(db, summary, asOf === undefined ? latestDayOf(db, summary) : toDay(asOf)),
    };
  });
}

/** The books that have traded by a day. One with nothing open is flat, and has not gone. */
export function tradedBooks(db: Db, id: number, day = Infinity): string[] {
  return [
    ...new Set(lineSummaries(db, id).flatMap(({ book, firstDay }) => (book !== null && firstDay <= day ? book : []))),
  ].sort();
}

/** The trades that make up a net position: what is open of each, oldest first. */
export function openTrades(db: Db, id: number, asOf: IsoDate, key: string): Position[] {
  return consistently(db, () => {
    const [summary, day] = [summaryOf(db, id), toDay(asOf)];
    if (summary.ledger !== 'trades') return heldOn(db, summary, day).filter((held) => lineKey(held) === key);
    const { lines, marker } = openLedger(db, summary, day, day);
    const line = lines().find((one) => keyOfLine(one) === key);
    const nameOf = tradeNamer(db);
    return (line ? lotsOn(line, marker, day).open : []).map(({ fill, price, quantity }) => ({
      ...required(line).unit,
      ...{ quantity, book: line?.book, tradePrice: price, tradeDate: toIso(fill.day) },
      reference: fill.trade === undefined ? 'Exercise' : nameOf(fill.trade),
    }));
  });
}
