import { monthLabel, type IsoMonth } from '../../shared/domain/months.ts';
import { useApi } from '../api/hooks.ts';
import type { Option } from '../components/choices.tsx';
import { useDesk } from '../components/desk.ts';

/** The markets that have prices. */
export function useMarketOptions(): Option<string>[] {
  const markets = useApi('markets.list', {}).data ?? [];
  return markets.filter(({ prices }) => prices).map(({ market }) => ({ value: market.id, label: market.id }));
}

/** A market's contracts that still trade after the as-of date. */
export function useContractOptions(market: string | undefined): Option<IsoMonth>[] {
  const { asOf } = useDesk();
  const curve = useApi('markets.curve', market === undefined ? null : { market, date: asOf }).data;
  return (curve?.quotes ?? [])
    .filter(({ days }) => days > 0)
    .map(({ contract }) => ({ value: contract, label: monthLabel(contract) }));
}
