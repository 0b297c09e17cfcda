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
interface Days {
  readonly today: PricedPortfolio;
  readonly previous: PreviousDay | null;
}

type Subportfolios = ReturnType<typeof subportfoliosOf>;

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
  { today, previous }: Days,
  { booked }: RiskInputs,
  dayPnl: number | undefined,
): Pick<BookRow, 'pnl' | 'monthToDate' | 'yearToDate'> {
  if (booked) {
    const own = booked.books.filter(({ book }) => holds(book ?? undefined));
    const total = (key: keyof PnlToDate): number | null =>
      booked[key] === null ? null : sum(own.map((row) => toCents(row[key] ?? 0))) / 100;
    return { pnl: total('day'), monthToDate: total('monthToDate'), yearToDate: total('yearToDate') };
  }
  const toDate = { monthToDate: null, yearToDate: null };
  if (!previous || dayPnl === undefined) return { pnl: null, ...toDate };
  const { portfolio, successors, added } = previous;
  if ([...portfolio.positions, ...added].every(({ book }) => holds(book))) return { pnl: dayPnl, ...toDate };
  const indices = indicesOf(holds, portfolio);
  // A position that has gone from any book casts doubt on the undated additions to all of them.
  const isDoubted = successors.includes(undefined);
  const own = {
    portfolio: portfolio.withPositions(indices.map((i) => portfolio.positions[i]!)),
    successors: indices.map((i) => successors[i]),
    added: added.filter(({ book, tradeDate }) => holds(book) && !(isDoubted && tradeDate === undefined)),
  };
  return { pnl: dayTotalOf(own, today), ...toDate };
}

function measuredAmong(books: readonly (string | null)[]): Set<string | null> {
  const depthOf = (book: string | null): number => (book === null ? 0 : booksAbove(book).length);
  return new Set([...books].sort((a, b) => depthOf(a) - depthOf(b)).slice(0, MOST_MEASURED + 1));
}

/** The VaR of each of `bookRows` on the day before. `whole` is that of all the books together. */
export function previousVars(
  days: Days,
  inputs: RiskInputs,
  whole: number | undefined,
  progress: Progress,
): (number | null)[] {
  const { previous } = days;
  const books = booksOf(days, inputs);
  const [measured, earlier] = [measuredAmong(books), previous && subportfoliosOf(previous.portfolio, inputs.settings)];
  return books.map((book, index) => {
    progress(index / books.length);
    const reported = book === null ? undefined : inputs.reported?.books;
    if (reported?.length) return (reported.find((row) => row.book === book) ?? { var: 0 }).var;
    if (!previous || !earlier || whole === undefined || !measured.has(book)) return null;
    const known = previous.measured?.books.get(book) ?? undefined;
    if (known !== undefined && book !== null) return known;
    const { priced, measures } = earlier(indicesOf(holdsOf(book), previous.portfolio));
    return priced === previous.portfolio ? whole : (measures(noProgress)?.var ?? null);
  });
}

/**
 * The portfolio and each of its books at every depth, each measured as a portfolio of its own. What they take from the
 * whole portfolio's forecast and from the day before's is left for `completed`.
 */
export function bookRows(
  days: Days & { readonly subportfolio: Subportfolios; readonly dayPnl: number | undefined },
  inputs: RiskInputs,
  progress: Progress,
): BookRow[] {
  const { today, subportfolio, dayPnl } = days;
  const books = booksOf(days, inputs);
  const [measured, vegas] = [measuredAmong(books), today.vegaByPosition()];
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
      previousVar: null,
      ...attemptOr(
        () => pnlOf(holds, days, inputs, dayPnl),
        () => ({ pnl: null, monthToDate: null, yearToDate: null }),
      ),
      delta: netLots(deltaLadder(priced)),
      vega: sum(indices.map((i) => vegas[i]!)),
      stress: null,
    };
  });
}

/** Gives the rows their VaR the day before and worst stress test, and those that hold every position the whole's measures. */
export function completed(
  rows: readonly BookRow[],
  before: ReturnType<typeof previousVars>,
  whole: Pick<RiskResult, 'var' | 'es' | 'books' | 'stress'>,
): BookRow[] {
  return rows.map((row, index) => {
    const [holds, isWhole] = [holdsOf(row.book), row.positions === rows[0]!.positions];
    const results = whole.stress.flatMap(({ name, pnl, byBook }) =>
      pnl === null ? [] : { name, pnl: isWhole ? pnl : sum(byBook.filter((_, i) => holds(whole.books[i]))) },
    );
    const [worst] = results.sort((a, b) => a.pnl - b.pnl);
    const stress = worst && worst.pnl < 0 ? worst : null;
    return { ...row, ...(isWhole && { var: whole.var, es: whole.es }), previousVar: before[index] ?? null, stress };
  });
}
