import { useState, type ReactElement } from 'react';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { formatNumber, money, signed } from '../../shared/domain/format.ts';
import { PNL_BREAKDOWNS, type PeriodPnl, type PnlBreakdown } from '../../shared/domain/ledger/pnl.ts';
import type { PortfolioSummary } from '../../shared/domain/portfolios/portfolio.ts';
import {
  partColumns,
  partsTotal,
  PNL_BREAKDOWN_LABELS,
  PNL_HELP,
  pnlDayColumns,
  pnlDaysChart,
} from '../../shared/views/ledger/tables.ts';
import { useApi } from '../api/hooks.ts';
import { Chart } from '../components/chart.tsx';
import { Segmented } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { useDesk } from '../components/desk.ts';
import { Banner, Loaded, Notices } from '../components/feedback.tsx';
import { DateField } from '../components/fields.tsx';
import { Stat, Stats } from '../components/figures.tsx';
import { Toolbar } from '../components/layout.tsx';

const OPTIONS = PNL_BREAKDOWNS.map((value) => ({ value, label: PNL_BREAKDOWN_LABELS[value] }));

function Figures({ pnl }: { readonly pnl: PeriodPnl }): ReactElement {
  const amount = (value?: number | null): string => formatNumber(value, signed(money(pnl.currency)));
  return (
    <Stats>
      <Stat label="P&L" value={amount(pnl.total)} detail={`From ${pnl.from}`} />
      <Stat label="Realised" value={amount(pnl.realised)} help={PNL_HELP.realised} />
      <Stat label="Unrealised" value={amount(pnl.unrealised)} help={PNL_HELP.unrealised} />
      <Stat label="Last day" value={amount(pnl.day)} detail={pnl.days.at(-1)?.date} />
      <Stat label="Month to date" value={amount(pnl.monthToDate)} />
      <Stat label="Year to date" value={amount(pnl.yearToDate)} />
    </Stats>
  );
}

export function PnlTab({ portfolio }: { readonly portfolio: PortfolioSummary }): ReactElement {
  const { asOf } = useDesk();
  const [from, setFrom] = useState<IsoDate>();
  const [to, setTo] = useState<IsoDate>();
  const [by, setBy] = useState<PnlBreakdown>('book');
  const answer = useApi('pnl.period', { portfolioId: portfolio.id, from, to: to ?? asOf, by });
  return (
    <>
      <Toolbar>
        <DateField
          label="From"
          inline
          width={140}
          placeholder="Month’s start"
          value={from}
          onChange={setFrom}
          onClear={() => setFrom(undefined)}
        />
        <DateField
          label="To"
          inline
          width={140}
          placeholder={asOf ?? 'Latest'}
          value={to}
          onChange={setTo}
          onClear={() => setTo(undefined)}
        />
        <Segmented label="By" inline options={OPTIONS} value={by} onChange={setBy} />
      </Toolbar>
      {!portfolio.ledger && (
        <Banner>
          These positions are undated, so this is what they would have made. Import trades, or give each day’s positions
          their date, to keep the desk’s own P&L.
        </Banner>
      )}
      <Loaded answer={answer}>
        {(pnl) => (
          <>
            <Figures pnl={pnl} />
            <Notices notices={pnl.notices} />
            <Chart spec={pnlDaysChart(pnl)} height={180} />
            <DataGrid
              key={pnl.by}
              title={`P&L by ${pnl.by}`}
              columns={partColumns(pnl)}
              rows={pnl.parts}
              total={partsTotal(pnl)}
              empty="Nothing gained or lost in this period."
            />
            <DataGrid
              title="The days"
              help="As the ledger and the prices now stand, beside what was reported at the time."
              columns={pnlDayColumns(pnl)}
              rows={[...pnl.days].reverse()}
              empty="There is no trading day in this period."
            />
          </>
        )}
      </Loaded>
    </>
  );
}
