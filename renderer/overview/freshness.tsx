import type { ReactElement } from 'react';
import { countOf, formatMoment } from '../../shared/domain/format.ts';
import type { RiskView } from '../../shared/domain/risk/run.ts';
import { useApi } from '../api/hooks.ts';
import { Facts } from '../components/figures.tsx';
import { Panel } from '../components/layout.tsx';
import { FreshnessBadge } from '../components/markets.tsx';
import { ImportButton } from '../components/needs.tsx';
import { More } from './gauges.tsx';

const MOST_SHOWN = 4;

export function FreshnessPanel({ run }: { readonly run: RiskView }): ReactElement {
  const markets = (useApi('markets.list', {}).data ?? [])
    .flatMap(({ market, prices }) => (prices && run.markets.includes(market.id) ? { id: market.id, ...prices } : []))
    .sort((a, b) => a.lastDate.localeCompare(b.lastDate));
  const prices = markets.slice(0, MOST_SHOWN).map(
    (market) =>
      [
        `${market.id} prices`,
        <>
          {market.lastDate} <FreshnessBadge prices={market} />
        </>,
      ] as const,
  );
  const hidden = markets.length - MOST_SHOWN;
  return (
    <Panel title="Data" actions={<More label="Open the market data" screen="market-data" market={markets[0]?.id} />}>
      <Facts
        items={[
          ...prices,
          ...(hidden > 0 ? [['Others', `${countOf(hidden, 'market')}, none older`] as const] : []),
          ['Window', `${run.result.window.from} to ${run.result.window.to}`],
          ['Computed', `${formatMoment(run.createdAt)}, run ${run.id}`],
        ]}
      />
      {markets.some(({ daysBehind }) => daysBehind) && (
        <div>
          <ImportButton />
        </div>
      )}
    </Panel>
  );
}
