import { attemptOr } from '../../../../shared/domain/attempt.ts';
import { marketsOf } from '../../../../shared/domain/positions.ts';
import type { Progress } from '../../../../shared/domain/progress.ts';
import type { StressResult } from '../../../../shared/domain/risk/run.ts';
import { describeStress, shocksOn, touches, type StressTest } from '../../../../shared/domain/risk/stress.ts';
import { curvesOf } from '../../factors/factor.ts';
import { shockedValues } from '../../factors/index.ts';
import { jumpTo } from '../../factors/paths.ts';
import { proxyIn } from '../../factors/price/shocks.ts';
import { standInsOf } from '../../factors/volatility/index.ts';
import { sum } from '../../numerics/statistics.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { bookOf, indicesBy } from '../explain/groups.ts';

/** Each position's P&L straight after a shock: no time passes. */
export function stressPnl(portfolio: PricedPortfolio, test: StressTest): Float64Array {
  const exposed = test.rates?.length ? portfolio.withFlatRates() : portfolio;
  return exposed.pnlByPosition(jumpTo(exposed, shockedValues(exposed, exposed.data, test)), 0);
}

/** `BRN from CL`, for the markets that a replay moves by their proxies. Empty when there are none. */
export function proxiesIn(portfolio: PricedPortfolio, test: StressTest): string {
  const prices = curvesOf(portfolio).flatMap((curve) =>
    shocksOn(test, curve.market).flatMap((shock) => {
      const found = shock.kind === 'replay' && proxyIn(shock, portfolio.data, curve);
      return found ? `${curve.market} from ${found.proxy}` : [];
    }),
  );
  return [...prices, ...standInsOf(portfolio, portfolio.data, test)].join(', ');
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

  const results = tests
    .filter((test) => (markets.length === 0 ? test.market === undefined : touches(test, markets)))
    .map(resultOf);
  return {
    books: books.map(([name]) => name),
    stress: results.sort((a, b) => (a.pnl ?? Number.MAX_VALUE) - (b.pnl ?? Number.MAX_VALUE)),
  };
}
