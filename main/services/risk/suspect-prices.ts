import { attemptOr } from '../../../shared/domain/attempt.ts';
import { once } from '../../../shared/domain/cache.ts';
import { toDay, toIso, type Day } from '../../../shared/domain/dates.ts';
import type { FlagKind } from '../../../shared/domain/markets/flags.ts';
import { toIsoMonth, type Month } from '../../../shared/domain/months.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import type { RiskInputs } from '../../../shared/domain/risk/run.ts';
import { curvesOf } from '../../quant/factors/factor.ts';
import { marketCurveOn, type MarketData } from '../../quant/market/market-data.ts';
import { contractShares } from '../../quant/pricing/ladder.ts';
import { pricePortfolio } from '../../quant/pricing/price-portfolio.ts';
import type { PricedPortfolio } from '../../quant/pricing/priced-portfolio.ts';
import { previousTradingDay } from '../../quant/risk/explain/previous-day.ts';
import { acceptedFlags } from '../../store/accepted-flags.ts';
import type { Db } from '../../store/database.ts';
import { officialRuns } from '../../store/official-days.ts';
import { flagsOf } from '../markets/flags.ts';

/** The kinds of flag that doubt a price itself. */
const WRONG_PRICES: readonly FlagKind[] = ['units', 'zero', 'spike'];

/** `CL 24310` for each contract whose price some positions read. */
function contractsRead(portfolio: PricedPortfolio): string[] {
  return curvesOf(portfolio).flatMap(({ market, factors }) => {
    const { curve } = marketCurveOn(portfolio.data, market, portfolio.asOf);
    return factors.flatMap((factor) => contractShares(curve, factor).map(([month]) => `${market} ${month}`));
  });
}

/**
 * Open flags on prices that the portfolio reads: those of the as-of date and the day before, and of any earlier day in
 * the window since the first official day. Older flags came with the history, and only warn.
 */
export function suspectPrices(
  db: Db,
  inputs: Pick<RiskInputs, 'portfolio' | 'asOf' | 'positions' | 'previousPositions' | 'currency'>,
  data: MarketData,
  windowStart: Day,
): Notice[] {
  const day = toDay(inputs.asOf);
  const before = previousTradingDay(data, inputs.positions, day) ?? day;
  const firstOfficial = officialRuns(db, inputs.portfolio.id)[0]?.asOf ?? inputs.asOf;
  const from = Math.min(before, Math.max(toDay(firstOfficial), windowStart));
  const readOn = (positions: readonly Position[], on: Day): string[] =>
    attemptOr(
      () => contractsRead(pricePortfolio(positions, data, on, inputs.currency)),
      () => [],
    );
  const read = once(
    () => new Set([...readOn(inputs.positions, day), ...readOn(inputs.previousPositions ?? inputs.positions, before)]),
  );

  const isRead = (market: string, { month, span = 1 }: { month: Month; span?: number }): boolean =>
    Array.from({ length: span }).some((_, later) => read().has(`${market} ${month + later}`));

  return [...data.histories.values()].flatMap(({ market }) => {
    const accepted = acceptedFlags(db, market.id);
    return [...flagsOf(db, market)].flatMap(([flag, { kind, quotes, message }]) => {
      if (accepted.has(flag) || !WRONG_PRICES.includes(kind)) return [];
      const quote = quotes.find((one) => one.day >= from && one.day <= day && isRead(market.id, one));
      if (!quote) return [];
      return notice('suspect-price', {
        market: market.id,
        month: toIsoMonth(quote.month),
        date: toIso(quote.day),
        price: quote.settle,
        flag,
        seen: message,
      });
    });
  });
}
