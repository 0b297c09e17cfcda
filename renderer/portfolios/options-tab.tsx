import { useState, type ReactElement } from 'react';
import type { PositionFilter } from '../../shared/domain/portfolios/portfolio.ts';
import type { Valuation } from '../../shared/domain/portfolios/valuation.ts';
import {
  greekLadderColumns,
  greekRows,
  greekTotals,
  pnlGridColumns,
  vegaChart,
} from '../../shared/views/portfolios/greeks.ts';
import { useApi } from '../api/hooks.ts';
import { Chart } from '../components/chart.tsx';
import { SelectField } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Loaded } from '../components/feedback.tsx';
import { Columns } from '../components/layout.tsx';

interface Props {
  readonly id: number;
  readonly filter: PositionFilter;
  readonly valuation: Valuation;
}

export function OptionsTab({ id, filter, valuation: { greeks, currency, asOf, exposures } }: Props): ReactElement {
  const [market, setMarket] = useState<string>();
  const grid = useApi('portfolios.grid', { id, asOf, market, ...filter });
  const options = [
    { value: undefined, label: 'All markets' },
    ...exposures.map((one) => ({ value: one.market, label: one.market })),
  ];
  const choice = exposures.length > 1 && (
    <SelectField label="Move" inline options={options} value={market} onChange={setMarket} />
  );
  const totals = greekTotals(greeks);
  return (
    <>
      <Columns>
        <Chart spec={vegaChart(greeks, currency)} height={220} />
        <DataGrid
          title="Option Greeks by contract month"
          columns={greekLadderColumns(currency)}
          rows={totals.length > 1 ? greekRows(greeks) : greeks}
          total={totals.length > 1 ? undefined : totals[0]}
          maxRows={7}
        />
      </Columns>
      <Loaded answer={grid}>
        {(found) => (
          <DataGrid
            title="P&L for price against volatility"
            help="Every position is revalued in full, with no time passing. Options slide along their smiles."
            columns={pnlGridColumns(found)}
            rows={found.rows}
            actions={choice}
          />
        )}
      </Loaded>
    </>
  );
}
