import type { ReactElement } from 'react';
import type { MarketSpec } from '../../shared/domain/market.ts';
import type { Coverage, MarketSummary } from '../../shared/domain/markets/summaries.ts';
import { freshness } from '../../shared/views/markets/tables.ts';
import type { Option } from './choices.tsx';
import { Badge, SimulatedBadge } from './figures.tsx';

export function marketOption({ id, name }: Pick<MarketSpec, 'id' | 'name'>): Option<string> {
  return { value: id, label: id === name ? id : `${id} · ${name}` };
}

/** For a list that also offers the markets with no prices. */
export function summaryOption({ market, prices }: MarketSummary): Option<string> {
  const { value, label } = marketOption(market);
  return { value, label: prices ? label : `${label} (no prices)` };
}

/** One price a day, as in a front-month series, makes no curve. */
export const hasCurve = ({ quoteCount, dayCount }: Coverage): boolean => quoteCount > dayCount;

export function FreshnessBadge({ prices }: { readonly prices: Coverage }): ReactElement {
  if (prices.daysBehind === null) return <SimulatedBadge />;
  return <Badge tone={prices.daysBehind === 0 ? 'good' : 'warning'}>{freshness(prices)}</Badge>;
}
