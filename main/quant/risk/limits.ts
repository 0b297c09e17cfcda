import { attemptOr } from '../../../shared/domain/attempt.ts';
import { bookPath, bookTree, isWithin } from '../../../shared/domain/books.ts';
import { memoised } from '../../../shared/domain/cache.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { about, notice, type Notice, type Noticed } from '../../../shared/domain/notices/index.ts';
import { netLots } from '../../../shared/domain/portfolios/valuation.ts';
import { marketsOf, type Position } from '../../../shared/domain/positions.ts';
import { partOf, type Progress } from '../../../shared/domain/progress.ts';
import { describeLimit, NEAR_LIMIT } from '../../../shared/domain/risk/limits.ts';
import type { Limit, LimitCheck, RunLimit } from '../../../shared/domain/risk/limits.ts';
import type { RiskInputs, RiskMeasures } from '../../../shared/domain/risk/run.ts';
import type { StressTest } from '../../../shared/domain/risk/stress.ts';
import { deltaLadder } from '../pricing/ladder.ts';
import { pricePortfolio } from '../pricing/price-portfolio.ts';
import type { PricedPortfolio } from '../pricing/priced-portfolio.ts';
import { crossCheck } from './cross-check.ts';
import { measure } from './forecast.ts';
import { stressResults } from './stress/results.ts';

export type Controls = Pick<RiskInputs, 'limits' | 'limitSettings' | 'stressTests' | 'books'>;

interface Usage {
  readonly used: number;
  readonly note: string | null;
}

/** A limit on one market covers every position with a leg in it. */
function coveredBy({ book, market }: Limit, portfolio: PricedPortfolio): PricedPortfolio {
  const holds = memoised((own: string | undefined) => book === undefined || isWithin(own, book));
  const covered = portfolio.positions.filter(
    (held) => holds(held.book) && (market === undefined || marketsOf([held]).includes(market)),
  );
  return covered.length === portfolio.positions.length ? portfolio : portfolio.withPositions(covered);
}

function lotsHeld(portfolio: PricedPortfolio, market: string): Usage {
  const net = netLots(deltaLadder(portfolio))[market] ?? 0;
  return { used: Math.abs(net), note: net === 0 ? null : net > 0 ? 'Long' : 'Short' };
}

function stressLoss(portfolio: PricedPortfolio, tests: readonly StressTest[], progress: Progress): Usage {
  const { stress } = stressResults(portfolio, tests, progress);
  const [worst] = stress;
  if (typeof worst?.pnl !== 'number') throw new Failure('insufficient-data', 'No saved stress test can be applied.');
  const skipped = stress.filter(({ pnl }) => pnl === null).map(({ name }) => name);
  const gaps = skipped.length > 0 ? ` (not applied: ${skipped.join(', ')})` : '';
  return { used: Math.max(-worst.pnl, 0), note: worst.name + gaps };
}

/** Exactly on a limit is within it, whatever rounding does to a sum of lots. */
const TOLERANCE = 1e-9;

function checkOf(limit: RunLimit, { used, note }: Usage): LimitCheck {
  const utilisation = Math.max(used, 0) / limit.amount;
  const status = utilisation > 1 + TOLERANCE ? 'breached' : utilisation >= NEAR_LIMIT ? 'near' : 'within';
  return { limit, status, used, utilisation, note };
}

/**
 * How much of each limit is used, the most first. A book or market is measured as a portfolio of its own. `known` is
 * the whole portfolio's measures under the limits' settings, when the caller has them and checks them against FHS.
 */
export function checkLimits(
  portfolio: PricedPortfolio,
  { limits, limitSettings, stressTests, books = [] }: Controls,
  known: RiskMeasures | undefined,
  progress: Progress,
): Noticed & { limits: LimitCheck[] } {
  const measured = new Map<string, RiskMeasures>();
  const notices: Notice[] = [];
  const present = bookTree([...books, ...portfolio.positions.map(({ book }) => book)]);
  const { positions, data, asOf } = portfolio;
  // Converting a VaR would not do, since the exchange rate's own risk is in it.
  const inCurrency = memoised((currency: string) =>
    currency === portfolio.currency ? portfolio : pricePortfolio(positions, data, asOf, currency),
  );

  function measuresUnder(limit: RunLimit, covered: PricedPortfolio, advance: Progress): RiskMeasures {
    const scope = JSON.stringify([limit.book, limit.market]);
    if (measured.has(scope)) return measured.get(scope)!;
    const measures = measure(covered, limitSettings, partOf(advance, 0, 0.5));
    const doubts = crossCheck(covered, limitSettings, measures.var, partOf(advance, 0.5, 1));
    notices.push(...about(`Limit on ${describeLimit(limit)}`, doubts));
    measured.set(scope, measures);
    return measures;
  }

  function usageOf(limit: RunLimit, advance: Progress): Usage {
    if (limit.book !== undefined && !present.includes(bookPath(limit.book))) {
      throw new Failure('not-found', `There is no book ${limit.book}: it may have been renamed.`);
    }
    const covered = coveredBy(limit, inCurrency(limit.currency ?? portfolio.currency));
    if (covered.positions.length === 0) return { used: 0, note: 'No position falls under it' };
    if (limit.measure === 'lots') return lotsHeld(covered, limit.market!);
    if (limit.measure === 'stress') return stressLoss(covered, stressTests, advance);
    const measures = (covered === portfolio ? known : undefined) ?? measuresUnder(limit, covered, advance);
    return { used: measures[limit.measure], note: null };
  }

  const checks = limits.map((limit, i) =>
    attemptOr(
      () => checkOf(limit, usageOf(limit, partOf(progress, i / limits.length, (i + 1) / limits.length))),
      (note): LimitCheck => ({ limit, status: 'unmeasured', used: null, utilisation: null, note }),
    ),
  );
  // A limit that could not be measured may be breached, so it stands just after those that are.
  return { limits: checks.sort((a, b) => (b.utilisation ?? 1) - (a.utilisation ?? 1)), notices };
}

/** Where books have limits: the books under none that are new, or all such while a limit has lost its book. */
export function unlimitedBooks(
  limits: readonly Limit[],
  positions: readonly Position[],
  earlier: readonly (string | undefined)[],
  known: readonly string[] = [],
): Notice[] {
  const limited = limits.flatMap(({ book }) => book ?? []);
  if (limited.length === 0) return [];
  const named = [...new Set(positions.flatMap(({ book }) => (book === undefined ? [] : bookPath(book))))];
  const [present, old] = [bookTree([...named, ...known]), bookTree(earlier)];
  const isAnyLost = limited.some((book) => !present.includes(bookPath(book)));
  return named
    .filter((book) => (isAnyLost || !old.includes(book)) && !limited.some((outer) => isWithin(book, outer)))
    .map((book) => notice('book-without-limit', { book }));
}
