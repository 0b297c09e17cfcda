import { attemptOr } from '../../../../shared/domain/attempt.ts';
import { booksAbove, bookTree, isWithin } from '../../../../shared/domain/books.ts';
import { memoised } from '../../../../shared/domain/cache.ts';
import { toCents, type PnlToDate } from '../../../../shared/domain/ledger/pnl.ts';
import { netLots } from '../../../../shared/domain/portfolios/valuation.ts';
import { noProgress, type Progress } from '../../../../shared/domain/progress.ts';
import { NO_BOOK } from '../../../../shared/domain/risk/run.ts';
import type { BookRow, RiskInputs, RiskResult } from '../../../../shared/domain/risk/run.ts';
import { sum } from '../../numerics/statistics.ts';
import { deltaLadder } from '../../pricing/ladder.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { dayTotalOf } from './day-pnl.ts';
import type { PreviousDay } from './previous-day.ts';
import { subportfoliosOf } from './stand-alone.ts';

/** Each book's VaR is a forecast of its own, so only this many are measured, the outermost first. */
const MOST_MEASURED = 60;

/** A portfolio's last two days. */
export interface Days {
  readonly today: PricedPortfolio;
  readonly subportfolio: ReturnType<typeof subportfoliosOf>;
  readonly previous: PreviousDay | null;
  readonly previousVar: number | undefined;
  readonly dayPnl: number | undefined;
}

type Holds = (book: string | undefined) => boolean;

function holdsOf(book: string | null): Holds {
  if (book === null) return () => true;
  return memoised((own) => (book === NO_BOOK ? (own ?? NO_BOOK) === NO_BOOK : isWithin(own, book)));
}

const indicesOf = (holds: Holds, { positions }: PricedPortfolio): number[] =>
  [...positions.keys()].filter((i) => holds(positions[i]!.book));

/** The firm, then its books. One that was closed out during the day keeps its row, for its P&L. */
function booksOf({ today, previous }: Days, { booked }: RiskInputs): (string | null)[] {
  const named = [
    ...[...today.positions, ...(previous?.portfolio.positions ?? [])].map(({ book }) => book),
    ...(booked?.books ?? []).map(({ book }) => book ?? undefined),
  ];
  const books = bookTree(named);
  const isMixed = books.length > 0 && named.includes(undefined) && !books.includes(NO_BOOK);
  return [null, ...books, ...(isMixed ? [NO_BOOK] : [])];
}

function pnlOf(
  holds: Holds,
  { today, previous, dayPnl }: Days,
  { booked }: RiskInputs,
  earlier: Days['subportfolio'] | null,
): Pick<BookRow, 'pnl' | 'monthToDate' | 'yearToDate'> {
  if (booked) {
    const own = booked.books.filter(({ book }) => holds(book ?? undefined));
    const total = (key: keyof PnlToDate): number | null =>
      booked[key] === null ? null : sum(own.map((row) => toCents(row[key] ?? 0))) / 100;
    return { pnl: total('day'), monthToDate: total('monthToDate'), yearToDate: total('yearToDate') };
  }
  const toDate = { monthToDate: null, yearToDate: null };
  if (!previous || !earlier || dayPnl === undefined) return { pnl: null, ...toDate };
  const { portfolio, successors, added } = previous;
  if ([...portfolio.positions, ...added].every(({ book }) => holds(book))) return { pnl: dayPnl, ...toDate };
  const indices = indicesOf(holds, portfolio);
  // A position that has gone from any book casts doubt on the undated additions to all of them.
  const isDoubted = successors.includes(undefined);
  const own = {
    portfolio: earlier(indices).priced,
    successors: indices.map((i) => successors[i]),
    added: added.filter(({ book, tradeDate }) => holds(book) && !(isDoubted && tradeDate === undefined)),
  };
  return { pnl: dayTotalOf(own, today), ...toDate };
}

/**
 * The portfolio and each of its books at every depth, each measured as a portfolio of its own. What they take from the
 * whole portfolio's forecast is left for `withWhole`.
 */
export function bookRows(days: Days, inputs: RiskInputs, progress: Progress): BookRow[] {
  const { today, subportfolio, previous, previousVar } = days;
  const books = booksOf(days, inputs);
  const depthOf = (book: string | null): number => (book === null ? 0 : booksAbove(book).length);
  const measured = new Set([...books].sort((a, b) => depthOf(a) - depthOf(b)).slice(0, MOST_MEASURED + 1));
  const vegas = today.vegaByPosition();
  const earlier = previous && subportfoliosOf(previous.portfolio, inputs.settings);

  function previousVarOf(book: string | null, holds: Holds): number | undefined {
    const reported = book === null ? undefined : inputs.reported?.books;
    if (reported?.length) return (reported.find((row) => row.book === book) ?? { var: 0 }).var ?? undefined;
    if (!previous || !earlier || previousVar === undefined || !measured.has(book)) return undefined;
    const { priced, measures } = earlier(indicesOf(holds, previous.portfolio));
    return priced === previous.portfolio ? previousVar : measures(noProgress)?.var;
  }

  return books.map((book, index) => {
    progress(index / books.length);
    const holds = holdsOf(book);
    const indices = indicesOf(holds, today);
    const { priced, measures } = subportfolio(indices);
    const own = measured.has(book) && priced !== today ? measures(noProgress) : null;
    return {
      book,
      positions: indices.length,
      var: own?.var ?? null,
      es: own?.es ?? null,
      previousVar: previousVarOf(book, holds) ?? null,
      ...attemptOr(
        () => pnlOf(holds, days, inputs, earlier),
        () => ({ pnl: null, monthToDate: null, yearToDate: null }),
      ),
      delta: netLots(deltaLadder(priced)),
      vega: sum(indices.map((i) => vegas[i]!)),
      stress: null,
    };
  });
}

/** Gives the rows their worst stress test, and those that hold every position the whole portfolio's measures. */
export function withWhole(
  rows: readonly BookRow[],
  whole: Pick<RiskResult, 'var' | 'es' | 'books' | 'stress'>,
): BookRow[] {
  return rows.map((row) => {
    const [holds, isWhole] = [holdsOf(row.book), row.positions === rows[0]!.positions];
    const results = whole.stress.flatMap(({ name, pnl, byBook }) =>
      pnl === null ? [] : { name, pnl: isWhole ? pnl : sum(byBook.filter((_, i) => holds(whole.books[i]))) },
    );
    const [worst] = results.sort((a, b) => a.pnl - b.pnl);
    return { ...row, ...(isWhole && { var: whole.var, es: whole.es }), stress: worst && worst.pnl < 0 ? worst : null };
  });
}
