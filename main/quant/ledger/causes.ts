import { groupedBy } from '../../../shared/domain/grouped-by.ts';
import { lineKey } from '../../../shared/domain/ledger/lines.ts';
import type { BookedPnl } from '../../../shared/domain/ledger/pnl.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import type { DayPnl } from '../../../shared/domain/risk/run.ts';
import type { PricedPortfolio } from '../pricing/priced-portfolio.ts';
import { dayPnlOf } from '../risk/explain/day-pnl.ts';

/** Each earlier position with the marks that its line has today. What is no longer held keeps its own. */
function remarked(earlier: readonly Position[], today: PricedPortfolio): Position[] {
  const lines = groupedBy(
    today.positions.filter((held) => 'volatility' in held),
    lineKey,
  );
  return earlier.map((held) => {
    const rows = lines.get(lineKey(held));
    const same = rows?.find(({ tradePrice }) => tradePrice === held.tradePrice) ?? rows?.at(-1);
    return same ? { ...same, quantity: held.quantity } : held;
  });
}

/** What the earlier positions would have gained by today, had nothing been traded. */
export function hypotheticalPnl(earlier: PricedPortfolio, today: PricedPortfolio): DayPnl {
  return dayPnlOf({ portfolio: earlier, successors: remarked(earlier.positions, today), added: [] }, today);
}

/** The ledger's P&L for a day, by cause. What the market leaves unexplained is the trading's, if there was any. */
export function bookedCauses(
  earlier: PricedPortfolio,
  today: PricedPortfolio,
  { day, traded }: Pick<BookedPnl, 'day' | 'traded'>,
): DayPnl {
  const market = hypotheticalPnl(earlier, today);
  const rest = traded ? 'newTrades' : 'residual';
  return { ...market, total: day, causes: { ...market.causes, [rest]: market.causes[rest] + day - market.total } };
}
