import { attemptOr } from '../../../../shared/domain/attempt.ts';
import { booksAbove, bookTree, isWithin } from '../../../../shared/domain/books.ts';
import { perObject } from '../../../../shared/domain/cache.ts';
import { groupedBy } from '../../../../shared/domain/grouped-by.ts';
import { toCents, type PnlToDate } from '../../../../shared/domain/ledger/pnl.ts';
import { about, type Notice } from '../../../../shared/domain/notices/index.ts';
import { netLots } from '../../../../shared/domain/portfolios/valuation.ts';
import { noProgress, type Progress } from '../../../../shared/domain/progress.ts';
import { NO_BOOK } from '../../../../shared/domain/risk/run.ts';
import type { BookRow, RiskInputs, RiskResult } from '../../../../shared/domain/risk/run.ts';
import type { RiskSettings } from '../../../../shared/domain/risk/settings.ts';
import { sum } from '../../numerics/statistics.ts';
import { deltaLadder } from '../../pricing/ladder.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { crossCheck } from '../cross-check.ts';
import { dayTotalOf } from './day-pnl.ts';
import { bookOf } from './groups.ts';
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
  return (own) => (book === NO_BOOK ? (own ?? NO_BOOK) === NO_BOOK : isWithin(own, book));
}

const indicesByBook = perObject(({ positions }: PricedPortfolio) => [
  ...groupedBy(positions.keys(), (index) => positions[index]!.book),
]);

const indicesOf = (holds: Holds, portfolio: PricedPortfolio): number[] =>
  indicesByBook(portfolio)
    .flatMap(([book, indices]) => (holds(book) ? indices : []))
    .sort((a, b) => a - b);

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
  const indices = indicesOf(holds, portfolio);
  if (indices.length === successors.length && added.every(({ book }) => holds(book))) return { pnl: dayPnl, ...toDate };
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

/** A book's row, as far as it comes from the day before. */
export type BookChange = Pick<BookRow, 'book' | 'previousVar' | keyof ReturnType<typeof pnlOf>>;

/** For the portfolio and each of its books at every depth. `whole` has the figures of all the books together. */
export function bookChanges(
  days: Days,
  inputs: RiskInputs,
  whole: { previousVar: number | undefined; pnl: number | undefined },
  progress: Progress,
): BookChange[] {
  const { previous } = days;
  const books = booksOf(days, inputs);
  const [measured, earlier] = [measuredAmong(books), previous && subportfoliosOf(previous.portfolio, inputs.settings)];
  function previousVarOf(book: string | null, holds: Holds): number | null {
    const reported = book === null ? undefined : inputs.reported?.books;
    if (reported?.length) return (reported.find((row) => row.book === book) ?? { var: 0 }).var;
    if (!previous || !earlier || whole.previousVar === undefined || !measured.has(book)) return null;
    const known = previous.measured?.books.get(book) ?? undefined;
    if (known !== undefined && book !== null) return known;
    const { priced, measures } = earlier(indicesOf(holds, previous.portfolio));
    return priced === previous.portfolio ? whole.previousVar : (measures(noProgress)?.var ?? null);
  }
  return books.map((book, index) => {
    progress(index / books.length);
    const holds = holdsOf(book);
    const pnl = attemptOr(
      () => pnlOf(holds, days, inputs, whole.pnl),
      () => ({ pnl: null, monthToDate: null, yearToDate: null }),
    );
    return { book, previousVar: previousVarOf(book, holds), ...pnl };
  });
}

export type BookRisks = ReadonlyMap<string | null, Pick<BookRow, 'positions' | 'var' | 'es' | 'delta' | 'vega'>>;

/** Each book that has positions, as a portfolio of its own. The measures of one that has them all are left for `bookRows`. */
export function bookRisks(today: PricedPortfolio, subportfolio: Subportfolios, progress: Progress): BookRisks {
  const books = [null, ...bookTree(today.positions.map(bookOf))];
  const [measured, vegas] = [measuredAmong(books), today.vegaByPosition()];
  return new Map(
    books.map((book, index) => {
      progress(index / books.length);
      const indices = indicesOf(holdsOf(book), today);
      const { priced, measures } = subportfolio(indices);
      const own = measured.has(book) && priced !== today ? measures(noProgress) : null;
      const greeks = { delta: netLots(deltaLadder(priced)), vega: sum(indices.map((i) => vegas[i]!)) };
      return [book, { positions: indices.length, var: own?.var ?? null, es: own?.es ?? null, ...greeks }];
    }),
  );
}

/** Warns of each book whose VaR is far below that of FHS. */
export function bookDoubts(
  today: PricedPortfolio,
  subportfolio: Subportfolios,
  risks: BookRisks,
  settings: RiskSettings,
  progress: Progress,
): Notice[] {
  return [...risks].flatMap(([book, { var: valueAtRisk }], index) => {
    progress(index / risks.size);
    if (book === null || valueAtRisk === null) return [];
    const { priced } = subportfolio(indicesOf(holdsOf(book), today));
    return about(`Book ${book}`, crossCheck(priced, settings, valueAtRisk, noProgress));
  });
}

/** Puts changes and risks together, with each book's worst stress test. */
export function bookRows(
  changes: readonly BookChange[],
  risks: BookRisks,
  whole: Pick<RiskResult, 'var' | 'es' | 'books' | 'stress'>,
): BookRow[] {
  return changes.map((change) => {
    const risk = risks.get(change.book) ?? { positions: 0, var: 0, es: 0, delta: {}, vega: 0 };
    const [holds, isWhole] = [holdsOf(change.book), risk.positions === risks.get(null)!.positions];
    const results = whole.stress.flatMap(({ name, pnl, byBook }) =>
      pnl === null ? [] : { name, pnl: isWhole ? pnl : sum(byBook.filter((_, i) => holds(whole.books[i]))) },
    );
    const [worst] = results.sort((a, b) => a.pnl - b.pnl);
    const stress = worst && worst.pnl < 0 ? worst : null;
    return { ...change, ...risk, ...(isWhole && { var: whole.var, es: whole.es }), stress };
  });
}
