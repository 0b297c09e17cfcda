import { attemptOr } from '../../../../shared/domain/attempt.ts';
import { marketsOf } from '../../../../shared/domain/positions.ts';
import type { Progress } from '../../../../shared/domain/progress.ts';
import type { StressResult } from '../../../../shared/domain/risk/run.ts';
import { describeStress, type StressTest } from '../../../../shared/domain/risk/stress.ts';
import { sum } from '../../numerics/statistics.ts';
import { bookOf, placesBy } from '../explain/groups.ts';
import type { Exposure } from '../exposure.ts';
import { stressMove } from './shocks.ts';

/** Each position's P&L. A book's volatility shock reaches all its options, so those of other markets are taken out. */
export function stressPnl({ past, book, positions }: Exposure, test: StressTest): Float64Array {
  const { market } = test;
  const pnl = book.pnlByPosition(stressMove(test, past.data, book));
  if (market === undefined) return pnl;
  return pnl.map((amount, place) => (marketsOf([positions[place]!]).includes(market) ? amount : 0));
}

/** The tests that touch the portfolio, the largest loss first, with P&L by book when there are several books. */
export function stressResults(
  exposure: Exposure,
  tests: readonly StressTest[],
  progress: Progress,
): { books: string[]; stress: StressResult[] } {
  const groups = placesBy(exposure.positions, bookOf);
  const books = groups.size > 1 ? [...groups] : [];
  const markets = marketsOf(exposure.positions);

  function resultOf(test: StressTest, place: number): StressResult {
    progress(place / tests.length);
    const label = { name: test.name, description: describeStress(test) };
    return attemptOr(
      () => {
        const pnl = stressPnl(exposure, test);
        const byBook = books.map(([, places]) => sum(places.map((held) => pnl[held]!)));
        return { ...label, pnl: sum(pnl), byBook, problem: null };
      },
      (problem) => ({ ...label, pnl: null, byBook: [], problem }),
    );
  }

  const results = tests.filter(({ market }) => market === undefined || markets.includes(market)).map(resultOf);
  return {
    books: books.map(([name]) => name),
    stress: results.sort((a, b) => (a.pnl ?? Number.MAX_VALUE) - (b.pnl ?? Number.MAX_VALUE)),
  };
}
