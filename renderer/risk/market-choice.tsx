import { useState, type ReactNode } from 'react';
import type { MarketSpec } from '../../shared/domain/market.ts';
import type { RiskResult } from '../../shared/domain/risk/run.ts';
import { leadingMarkets } from '../../shared/views/risk/leading-markets.ts';
import { SelectField } from '../components/choices.tsx';

/** One of several markets' curves, at first that with most of the run's VaR, and the field that chooses another. */
export function useMarketChoice<Curve extends { market: MarketSpec }>(
  curves: readonly Curve[],
  result: RiskResult,
): [Curve | undefined, ReactNode] {
  const [id, setId] = useState<string>();
  const curveOf = (wanted?: string): Curve | undefined => curves.find(({ market }) => market.id === wanted);
  const chosen = curveOf(id) ?? curveOf(leadingMarkets(result)[0]) ?? curves[0];
  const options = curves.map(({ market }) => ({ value: market.id, label: market.id }));
  return [
    chosen,
    curves.length > 1 && (
      <SelectField inline label="Market" options={options} value={chosen?.market.id} onChange={setId} />
    ),
  ];
}
