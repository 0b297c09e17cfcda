import type { ReactElement } from 'react';
import type { ScenarioDetail } from '../../shared/domain/risk/analyses.ts';
import type { RiskResult } from '../../shared/domain/risk/run.ts';
import { positionPnlColumns } from '../../shared/views/risk/analysis-tables.ts';
import { curveMoveChart } from '../../shared/views/risk/charts.ts';
import { Chart } from '../components/chart.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { useMarketChoice } from './market-choice.tsx';

/** An opened scenario or stress test: a chart and a grid, for the caller to lay out. */
export function ScenarioPanels({
  title,
  detail,
  result,
}: {
  readonly title: string;
  readonly detail: ScenarioDetail;
  readonly result: RiskResult;
}): ReactElement {
  const [curve, marketField] = useMarketChoice(detail.curves, result);
  return (
    <>
      {curve && <Chart spec={curveMoveChart(curve, title)} height={200} actions={marketField} />}
      <DataGrid
        title="P&L by position"
        columns={positionPnlColumns(detail)}
        rows={detail.positions}
        total={{ name: 'Total', book: null, pnl: detail.pnl }}
        maxRows={8}
      />
    </>
  );
}
