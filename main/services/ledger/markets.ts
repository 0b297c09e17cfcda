import { commonCurrency } from '../../../shared/domain/common-currency.ts';
import { toDay, toIso, type Day, type IsoDate } from '../../../shared/domain/dates.ts';
import type { PortfolioSummary } from '../../../shared/domain/portfolios/portfolio.ts';
import type { Db } from '../../store/database.ts';
import { listStatements, marketList, type StatementHeader } from '../../store/ledger-entries.ts';
import { findMarket, readMarket } from '../../store/markets.ts';
import { priceSourceOf, quotedMarkets, readTradingDays } from '../../store/quotes.ts';
import { lineSummaries, type LineSummary } from '../../store/trades.ts';

/** The file that stands on a date, or the latest. */
export const statementOn = (all: readonly StatementHeader[], date?: IsoDate): StatementHeader | undefined =>
  all.filter(({ asOf }) => asOf === null || date === undefined || asOf <= date).at(-1);

const marketsOfLines = (lines: readonly LineSummary[]): string[] =>
  [...new Set([...new Set(lines.map((line) => line.markets))].flatMap(marketList))].sort();

/** The markets of the trades that may be open on a day or, if there are none, of those nearest to it. */
export function tradedMarkets(db: Db, id: number, date?: IsoDate): string[] {
  const lines = lineSummaries(db, id);
  const latest = (some: readonly LineSummary[]): Day =>
    some.reduce((last, line) => Math.max(last, line.lastDay), -Infinity);
  const day = date === undefined ? latest(lines) : toDay(date);
  const started = lines.filter(({ firstDay }) => firstDay <= day);
  const live = started.filter(({ quantity, lastDay, endDay }) => endDay >= day && (quantity !== 0 || lastDay >= day));
  const last = latest(started);
  return marketsOfLines(
    [live, started.filter(({ lastDay }) => lastDay === last), lines].find(({ length }) => length > 0) ?? [],
  );
}

/** The markets that a portfolio may be in on a date, or now. No price is read, so some may have expired. */
export function heldMarkets(db: Db, { id, ledger, markets }: PortfolioSummary, date?: IsoDate): readonly string[] {
  if (ledger === undefined || date === undefined) return markets;
  if (ledger === 'trades') return tradedMarkets(db, id, date);
  const statements = listStatements(db, id);
  const own = statementOn(statements, date) ?? statements[0];
  return own && own !== statements.at(-1) ? own.markets : markets;
}

/** Every market that the portfolio had been in by a day, and those that it is in then. */
export function ledgerMarkets(db: Db, portfolio: PortfolioSummary, day: Day): string[] {
  const date = toIso(day);
  const past = [
    ...marketsOfLines(lineSummaries(db, portfolio.id).filter(({ firstDay }) => firstDay <= day)),
    ...listStatements(db, portfolio.id).flatMap(({ asOf, markets }) => ((asOf ?? date) <= date ? markets : [])),
  ];
  return [...new Set([...past, ...heldMarkets(db, portfolio, date)])].sort();
}

/** The days on which any of some markets has prices. */
export function tradingDaysOf(db: Db, markets: readonly string[]): Day[] {
  return [...new Set(quotedAmong(db, markets).flatMap((id) => [...readTradingDays(db, id)]))].sort((a, b) => a - b);
}

export function quotedAmong(db: Db, markets: readonly string[]): string[] {
  const quoted = new Set(quotedMarkets(db).map(({ id }) => id));
  return markets.filter((id) => findMarket(db, id) && quoted.has(priceSourceOf(db, id)));
}

/** It does not change when the last position in one currency is closed, so that one day's P&L adds to the next. */
export function ledgerCurrency(db: Db, portfolio: PortfolioSummary, day: Day): string {
  return (
    portfolio.currency ?? commonCurrency(ledgerMarkets(db, portfolio, day).map((id) => readMarket(db, id).currency))
  );
}
