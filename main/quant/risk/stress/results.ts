import { attemptOr } from '../../../../shared/domain/attempt.ts';
import { marketsOf } from '../../../../shared/domain/positions.ts';
import type { Progress } from '../../../../shared/domain/progress.ts';
import type { StressResult } from '../../../../shared/domain/risk/run.ts';
import { describeStress, type StressTest } from '../../../../shared/domain/risk/stress.ts';
import { curvesOf } from '../../factors/factor.ts';
import { shockedValues } from '../../factors/index.ts';
import { jumpTo } from '../../factors/paths.ts';
import { proxyIn } from '../../factors/price/shocks.ts';
import { sum } from '../../numerics/statistics.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { bookOf, indicesBy } from '../explain/groups.ts';

/** Each position's P&L straight after a shock: no time passes. */
export function stressPnl(portfolio: PricedPortfolio, test: StressTest): Float64Array {
  return portfolio.pnlByPosition(jumpTo(portfolio, shockedValues(portfolio, portfolio.data, test)), 0);
}

/** `BRN from CL`, for the markets that a replay moves by their proxies. Empty when there are none. */
export function proxiesIn(portfolio: PricedPortfolio, test: StressTest): string {
  if (test.kind !== 'replay') return '';
  return curvesOf(portfolio)
    .filter(({ market }) => market === (test.market ?? market))
    .flatMap((curve) => {
      const found = proxyIn(test, portfolio.data, curve);
      return found ? `${curve.market} from ${found.proxy}` : [];
    })
    .join(', ');
}

/** The tests that touch the portfolio, the largest loss first, with P&L by book when there are several books. */
export function stressResults(
  portfolio: PricedPortfolio,
  tests: readonly StressTest[],
  progress: Progress,
): { books: string[]; stress: StressResult[] } {
  const groups = indicesBy(portfolio.positions, bookOf);
  const books = groups.size > 1 ? [...groups] : [];
  const markets = marketsOf(portfolio.positions);

  function resultOf(test: StressTest, index: number): StressResult {
    progress(index / tests.length);
    const proxies = proxiesIn(portfolio, test);
    const label = { name: test.name, description: describeStress(test) + (proxies && `; by proxy: ${proxies}`) };
    return attemptOr(
      () => {
        const pnl = stressPnl(portfolio, test);
        const byBook = books.map(([, indices]) => sum(indices.map((held) => pnl[held]!)));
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
