import { useState, type ReactNode } from 'react';
import type { MarketSpec } from '../../shared/domain/market.ts';
import { SelectField } from '../components/choices.tsx';

/** One of several markets' curves, and the field that chooses it when there is more than one. */
export function useMarketChoice<Curve extends { market: MarketSpec }>(
  curves: readonly Curve[],
): [Curve | undefined, ReactNode] {
  const [id, setId] = useState<string>();
  const chosen = curves.find(({ market }) => market.id === id) ?? curves[0];
  const options = curves.map(({ market }) => ({ value: market.id, label: market.id }));
  return [
    chosen,
    curves.length > 1 && (
      <SelectField inline label="Market" options={options} value={chosen?.market.id} onChange={setId} />
    ),
  ];
}
