import { attemptOr } from '../../../../shared/domain/attempt.ts';
import { booksAbove, bookTree, isWithin } from '../../../../shared/domain/books.ts';
import { memoised } from '../../../../shared/domain/cache.ts';
import { toCents, type PnlToDate } from '../../../../shared/domain/ledger/pnl.ts';
import { netLots } from '../../../../shared/domain/portfolios/valuation.ts';
import { noProgress, type Progress } from '../../../../shared/domain/progress.ts';
import { NO_BOOK } from '../../../../shared/domain/risk/run.ts';
import type { BookRow, Contribution, RiskInputs, RiskResult } from '../../../../shared/domain/risk/run.ts';
import { sum } from '../../numerics/statistics.ts';
import { deltaLadder } from '../../pricing/ladder.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { vegasOf } from '../../pricing/vegas.ts';
import { measure } from '../forecast.ts';
import type { Measures } from '../measures.ts';
import { dayPnlOf } from './day-pnl.ts';
import type { PreviousDay } from './previous-day.ts';

/** Each book's VaR is a forecast of its own, so only this many are measured, the outermost first. */
const MOST_MEASURED = 60;

/** What a run has worked out for the whole portfolio. */
export interface Whole {
  readonly today: PricedPortfolio;
  readonly previous: PreviousDay | null;
  readonly result: Pick<RiskResult, 'var' | 'es' | 'change' | 'dayPnl' | 'contributions' | 'books' | 'stress'>;
}

type Holds = (book: string | undefined) => boolean;

function holdsOf(book: string | null): Holds {
  if (book === null) return () => true;
  return memoised((own) => (book === NO_BOOK ? (own ?? NO_BOOK) === NO_BOOK : isWithin(own, book)));
}

/** The firm, then its books. One that was closed out during the day keeps its row, for its P&L. */
function booksOf({ today, previous }: Whole, { booked }: RiskInputs): (string | null)[] {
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
  { today, previous, result }: Whole,
  { booked }: RiskInputs,
): Pick<BookRow, 'pnl' | 'monthToDate' | 'yearToDate'> {
  if (booked) {
    const own = booked.books.filter(({ book }) => holds(book ?? undefined));
    const total = (key: keyof PnlToDate): number | null =>
      booked[key] === null ? null : sum(own.map((row) => toCents(row[key] ?? 0))) / 100;
    return { pnl: total('day'), monthToDate: total('monthToDate'), yearToDate: total('yearToDate') };
  }
  const toDate = { monthToDate: null, yearToDate: null };
  if (!previous || !result.dayPnl) return { pnl: null, ...toDate };
  const { portfolio, successors, added } = previous;
  if ([...portfolio.positions, ...added].every(({ book }) => holds(book)))
    return { pnl: result.dayPnl.total, ...toDate };
  const indices = [...portfolio.positions.keys()].filter((i) => holds(portfolio.positions[i]!.book));
  // A position that has gone from any book casts doubt on the undated additions to all of them.
  const isDoubted = successors.includes(undefined);
  const own = {
    portfolio: portfolio.withPositions(indices.map((i) => portfolio.positions[i]!)),
    successors: indices.map((i) => successors[i]),
    added: added.filter(({ book, tradeDate }) => holds(book) && !(isDoubted && tradeDate === undefined)),
  };
  return { pnl: dayPnlOf(own, today).total, ...toDate };
}

function worstStress(holds: Holds, isWhole: boolean, { books, stress }: Whole['result']): BookRow['stress'] {
  const results = stress.flatMap(({ name, pnl, byBook }) =>
    pnl === null ? [] : { name, pnl: isWhole ? pnl : sum(byBook.filter((_, i) => holds(books[i]))) },
  );
  const [worst] = results.sort((a, b) => a.pnl - b.pnl);
  return worst && worst.pnl < 0 ? worst : null;
}

/** The portfolio and each of its books at every depth, each measured as a portfolio of its own. */
export function bookRows(whole: Whole, inputs: RiskInputs, progress: Progress): BookRow[] {
  const { today, previous, result } = whole;
  const books = booksOf(whole, inputs);
  const depthOf = (book: string | null): number => (book === null ? 0 : booksAbove(book).length);
  const measured = new Set([...books].sort((a, b) => depthOf(a) - depthOf(b)).slice(0, MOST_MEASURED + 1));
  const vegas = vegasOf(today);

  /** Measures the books that have some name, once for all the rows that hold just those. */
  function measurer(
    portfolio: PricedPortfolio,
    all: Measures,
    known: readonly Contribution[],
  ): (holds: Holds) => Measures | null {
    const names = [...new Set(portfolio.positions.map(({ book }) => book))];
    const found = new Map<string, Measures | null>(known.flatMap(({ name, alone }) => (alone ? [[name, alone]] : [])));
    return (holds) => {
      const own = names.filter(holds);
      if (own.length === names.length) return all;
      const key = own.map((name) => name ?? NO_BOOK).join('\n');
      const part = (): PricedPortfolio =>
        portfolio.withPositions(portfolio.positions.filter(({ book }) => holds(book)));
      if (!found.has(key))
        found.set(
          key,
          attemptOr(
            () => measure(part(), inputs.settings, noProgress),
            () => null,
          ),
        );
      return found.get(key)!;
    };
  }
  const now = measurer(today, result, result.contributions.book);
  const before = previous && result.change && measurer(previous.portfolio, result.change.previous, []);

  return books.map((book, index) => {
    progress(index / books.length);
    const holds = holdsOf(book);
    const positions = today.positions.filter((held) => holds(held.book));
    const isWhole = positions.length === today.positions.length;
    const measures = measured.has(book) ? now(holds) : null;
    const reported = book === null ? undefined : inputs.reported?.books;
    const earlier = reported?.length
      ? (reported.find((row) => row.book === book) ?? { var: 0 })
      : measured.has(book)
        ? before?.(holds)
        : null;
    return {
      book,
      positions: positions.length,
      var: measures?.var ?? null,
      es: measures?.es ?? null,
      previousVar: earlier?.var ?? null,
      ...attemptOr(
        () => pnlOf(holds, whole, inputs),
        () => ({ pnl: null, monthToDate: null, yearToDate: null }),
      ),
      delta: netLots(deltaLadder(isWhole ? today : today.withPositions(positions))),
      vega: sum(vegas.filter((_, i) => holds(today.positions[i]!.book))),
      stress: worstStress(holds, isWhole, result),
    };
  });
}
