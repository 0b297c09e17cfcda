import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { COUNT, formatNumber } from '../../shared/domain/format.ts';
import type { ImportOptions } from '../../shared/domain/imports/options.ts';
import { totalCounts, type Counts, type ImportReport, type MarketReport } from '../../shared/domain/imports/report.ts';
import { priceUnit } from '../../shared/domain/market.ts';
import { frontChart, lastCurveChart } from '../../shared/views/imports/charts.ts';
import {
  describeSkipped,
  EXCHANGE_COLUMNS,
  MARKET_COLUMNS,
  maturitySpan,
  revisionsOf,
  revisionsTitle,
  SURFACE_COLUMNS,
} from '../../shared/views/imports/tables.ts';
import { zeroCurveChart } from '../../shared/views/markets/charts.ts';
import { smileChart } from '../../shared/views/markets/surfaces.ts';
import { Chart } from '../components/chart.tsx';
import { Checkbox } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Banner, Notices } from '../components/feedback.tsx';
import { Stat, Stats } from '../components/figures.tsx';
import { Columns } from '../components/layout.tsx';

const CHART_HEIGHT = 210;

interface ReportViewProps {
  readonly report: ImportReport;
  readonly keepStored: boolean;
  readonly onChange: (changes: ImportOptions) => void;
}

function CountStat({ what, counts }: { readonly what: string; readonly counts: Counts | null }): ReactNode {
  if (!counts || counts.added + counts.revised + counts.unchanged === 0) return null;
  const unchanged = counts.unchanged > 0 && `${formatNumber(counts.unchanged, COUNT)} stored already`;
  return (
    <>
      <Stat label={`New ${what}`} value={formatNumber(counts.added, COUNT)} detail={unchanged} />
      {counts.revised > 0 && (
        <Stat label={`Revised ${what}`} value={formatNumber(counts.revised, COUNT)} tone="warning" />
      )}
    </>
  );
}

function Revisions({ report, keepStored, onChange }: ReportViewProps): ReactNode {
  const lists = useMemo(() => revisionsOf(report), [report]);
  const keep = (
    <Checkbox
      label={lists.length === 1 && report.revised > 0 ? 'Keep the stored prices' : 'Keep the stored values'}
      checked={keepStored}
      onChange={(checked) => onChange({ keepStored: checked })}
    />
  );
  return lists.map((list, i) => (
    <DataGrid
      key={list.noun}
      title={revisionsTitle(list)}
      columns={list.columns}
      rows={list.rows}
      maxRows={4}
      actions={i === 0 && keep}
    />
  ));
}

function MarketCharts({ market }: { readonly market: MarketReport }): ReactElement {
  const specs = useMemo(() => {
    const hasHistory = market.front.length > 1;
    return [
      ...(hasHistory ? [frontChart(market)] : []),
      ...(market.lastCurve.length > 1 || !hasHistory ? [lastCurveChart(market)] : []),
    ];
  }, [market]);
  return (
    <Columns widths={specs.map(() => 1)}>
      {specs.map((spec) => (
        <Chart key={spec.title} spec={spec} height={CHART_HEIGHT} />
      ))}
    </Columns>
  );
}

/** Surfaces and exchange rates. */
function OtherData({ report: { surfaces, exchangeRates } }: ReportViewProps): ReactElement {
  const [openId, setOpenId] = useState<string>();
  const open = surfaces.find(({ market }) => market === openId) ?? surfaces[0];
  const smiles = useMemo(() => open && smileChart(open.to, open.lastSmiles.slice(0, 6)), [open]);
  return (
    <>
      {open && (
        <DataGrid
          title="Surfaces"
          columns={SURFACE_COLUMNS}
          rows={surfaces}
          maxRows={4}
          onOpen={({ market }) => setOpenId(market)}
          isCurrent={(row) => row === open}
        />
      )}
      {smiles && <Chart spec={smiles} height={CHART_HEIGHT} />}
      {exchangeRates.length > 0 && (
        <DataGrid title="Exchange rates" columns={EXCHANGE_COLUMNS} rows={exchangeRates} maxRows={6} />
      )}
    </>
  );
}

/** What the files were understood to hold, and how that differs from the workspace. */
export function ReportView(props: ReportViewProps): ReactElement {
  const { report } = props;
  const [openId, setOpenId] = useState<string>();
  const priced = useMemo(() => report.markets.filter(({ from }) => from !== null), [report]);
  const open = priced.find(({ market }) => market.id === openId) ?? priced[0];
  const { market } = open ?? report.markets[0] ?? {};
  const dated = open ?? report.rates ?? report.surfaces[0] ?? report.exchangeRates[0];
  return (
    <>
      {!report.changesWorkspace && (
        <Banner tone="good">These files bring nothing new, so there is nothing to import.</Banner>
      )}
      <Stats>
        <CountStat what="prices" counts={report} />
        <CountStat what="expiries" counts={totalCounts(report.markets.map(({ expiries }) => expiries))} />
        <CountStat what="zero curves" counts={report.rates} />
        <CountStat what="smiles" counts={totalCounts(report.surfaces)} />
        <CountStat what="exchange rates" counts={totalCounts(report.exchangeRates)} />
        {market && <Stat label="Market" value={market.id} detail={`${market.name}, ${priceUnit(market)}`} />}
        {open && (
          <Stat label="Contracts" value={formatNumber(open.maturities.length, COUNT)} detail={maturitySpan(open)} />
        )}
        {dated && (
          <Stat
            label="Last day"
            value={dated.to}
            detail={dated.from === dated.to ? 'One day only' : `From ${dated.from ?? ''}`}
          />
        )}
      </Stats>
      <div className="muted">
        Layout: {report.layouts.join('; ')}. {report.skipped.map(describeSkipped).join(' ')}
      </div>
      <Notices notices={report.notices} />
      <Revisions {...props} />
      {priced.length > 1 && (
        <DataGrid
          title="Markets"
          columns={MARKET_COLUMNS}
          rows={priced}
          maxRows={5}
          onOpen={(row) => setOpenId(row.market.id)}
          isCurrent={(row) => row === open}
        />
      )}
      {open && <MarketCharts market={open} />}
      <OtherData {...props} />
      {report.rates && <Chart spec={zeroCurveChart(report.rates.to, report.rates.lastCurve)} height={CHART_HEIGHT} />}
    </>
  );
}
