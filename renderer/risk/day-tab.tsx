import type { ReactElement } from 'react';
import type { RiskView } from '../../shared/domain/risk/run.ts';
import { dayPnlChart } from '../../shared/views/risk/charts.ts';
import { changeColumns, changeRows, greekPnlRows, pnlColumns, pnlRows } from '../../shared/views/risk/tables.ts';
import { Chart } from '../components/chart.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Banner } from '../components/feedback.tsx';
import { Columns } from '../components/layout.tsx';

export function DayTab({ run: { result, settings, asOf } }: { readonly run: RiskView }): ReactElement {
  const { currency, change, dayPnl } = result;
  const steps = change ? changeRows(change, result, asOf) : [];
  const causes = dayPnl ? pnlRows(dayPnl) : [];
  const byGreek = dayPnl ? greekPnlRows(dayPnl) : [];
  const missing = 'The prices of the day before do not allow it. The warnings say why.';
  return (
    <>
      <Columns>
        {dayPnl && <Chart spec={dayPnlChart(dayPnl, currency)} height={220} />}
        <DataGrid
          title="The day’s P&L"
          help="The previous day’s positions, revalued in full as time passes and each part of the curve moves in turn."
          columns={pnlColumns(currency)}
          rows={causes.slice(0, -1)}
          total={causes.at(-1)}
          empty={missing}
        />
      </Columns>
      {byGreek.length > 0 && (
        <DataGrid
          title="The day’s P&L by Greek"
          help="The previous day’s Greeks, times the day’s moves."
          columns={pnlColumns(currency)}
          rows={byGreek.slice(0, -1)}
          total={byGreek.at(-1)}
        />
      )}
      {dayPnl && dayPnl.notes.length > 0 && <Banner>{dayPnl.notes.join(' ')}</Banner>}
      <DataGrid
        title="The change in risk"
        help="From what was reported for the day before. Its positions are the ledger’s or, if undated, those reported then or else today’s."
        columns={changeColumns(currency, settings.level)}
        rows={steps.slice(0, -1)}
        total={steps.at(-1)}
        empty={missing}
      />
    </>
  );
}
