import { useState, type ReactElement } from 'react';
import { formatNumber, percent } from '../../shared/domain/format.ts';
import type { HedgeContract } from '../../shared/domain/risk/analyses.ts';
import type { RiskView } from '../../shared/domain/risk/run.ts';
import { HEDGE_COLUMNS } from '../../shared/views/risk/analysis-tables.ts';
import { Checkbox, Chips, SelectField } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Columns, Panel, Stack } from '../components/layout.tsx';
import { Computed, useComputation, type Live } from './computed.tsx';
import { useContractOptions, useMarketOptions } from './contract-choice.ts';
import { TrialEffect } from './trial-effect.tsx';

/** The contract with the largest delta in each of the three markets that add most to VaR. */
function likelyContracts({ ladder, contributions }: RiskView['result']): HedgeContract[] {
  const largestFirst = [...ladder].sort((a, b) => Math.abs(b.lots) - Math.abs(a.lots));
  return contributions.market
    .flatMap(({ name }) => largestFirst.find(({ market }) => market === name) ?? [])
    .slice(0, 3)
    .map(({ market, month }) => ({ market, month }));
}

export function HedgeTab({ run, live }: { readonly run: RiskView; readonly live: Live }): ReactElement {
  const [contracts, setContracts] = useState(() => likelyContracts(run.result));
  const [market, setMarket] = useState(contracts[0]?.market ?? run.markets[0] ?? '');
  const [wholeLots, setWholeLots] = useState(true);
  const hedge = useComputation(
    'risk.hedge',
    { ...live.request, contracts, wholeLots },
    contracts.length > 0 ? live.state : undefined,
  );
  const elsewhere = contracts.filter((contract) => contract.market !== market);
  const choices = (
    <>
      <SelectField inline label="Market" options={useMarketOptions()} value={market} onChange={setMarket} />
      <Checkbox label="Whole lots" checked={wholeLots} onChange={setWholeLots} />
    </>
  );
  return (
    <Columns widths={['410px', 1]}>
      <Panel
        title="Hedge with"
        help="The best hedge is the lots in these contracts that leave the least variance of scenario P&L."
        actions={choices}
      >
        <Chips
          label={`${market} contracts`}
          options={useContractOptions(market)}
          value={contracts.flatMap((contract) => (contract.market === market ? contract.month : []))}
          onChange={(months) => setContracts([...elsewhere, ...months.map((month) => ({ market, month }))])}
        />
      </Panel>
      {contracts.length === 0 ? (
        <p className="muted">Choose the contracts that you could trade.</p>
      ) : (
        <Computed computation={hedge}>
          {(found) => (
            <Stack>
              <DataGrid
                title="Best hedge"
                columns={HEDGE_COLUMNS}
                rows={found.legs}
                actions={
                  <span className="muted">
                    Removes {formatNumber(found.varianceRemoved, percent())} of the variance of P&L
                  </span>
                }
              />
              <TrialEffect answer={found} portfolioId={live.request.portfolioId} onAdded={() => setContracts([])} />
            </Stack>
          )}
        </Computed>
      )}
    </Columns>
  );
}
