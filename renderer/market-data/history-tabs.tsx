import { useMemo, useState, type ReactElement } from 'react';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { countOf, decimal, formatNumber, percent } from '../../shared/domain/format.ts';
import { priceFormat, priceUnit, type MarketSpec } from '../../shared/domain/market.ts';
import type { DailyValues, FactorHistory, NearbyHistory } from '../../shared/domain/markets/summaries.ts';
import { maturityLabel } from '../../shared/domain/maturities.ts';
import { lackingText } from '../../shared/views/markets/words.ts';
import { useApi } from '../api/hooks.ts';
import { Chart } from '../components/chart.tsx';
import { Chips } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Banner, EmptyState, Loaded } from '../components/feedback.tsx';
import { Stat, Stats } from '../components/figures.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';
import { Columns, Toolbar } from '../components/layout.tsx';
import { ImportButton } from '../components/needs.tsx';
import { FACTOR_LABELS, factorChart, priceChart } from './charts.ts';

interface OfMarket {
  readonly market: MarketSpec;
}

const FACTORS = ['level', 'slope', 'curvature', 'rSquared'] as const;

/** The rows of a grid through time are indices in its dates, so that no price is copied. */
const newestFirst = (dates: readonly IsoDate[]): { index: number }[] => dates.map((_, index) => ({ index })).reverse();

function dateColumn(dates: readonly IsoDate[]): GridColumn<{ index: number }> {
  return { header: 'Date', value: ({ index }) => dates[index] ?? null, format: 'date', grid: { pinned: 'left' } };
}

/** The first and the last, within a year or so, of the nearbys that are quoted on most days. */
function usualRanks({ dates, nearbys }: NearbyHistory): number[] {
  const isFull = (settles: DailyValues): boolean =>
    2 * settles.filter((settle) => settle !== null).length > dates.length;
  const full = nearbys.filter(({ rank, settles }) => rank <= 12 && isFull(settles));
  return [full[0] ?? nearbys[0], full.at(-1)].flatMap((nearby) => nearby?.rank ?? []);
}

function Prices({ market, history }: OfMarket & { readonly history: NearbyHistory }): ReactElement {
  const [ranks, setRanks] = useState<readonly number[]>(() => usualRanks(history));
  const options = history.nearbys
    .filter(({ rank }, index) => index < 12 || rank % 6 === 0)
    .map(({ rank }) => ({ value: rank, label: `${rank}` }));
  const nearbys = history.nearbys.filter(({ rank }) => ranks.includes(rank));
  return (
    <>
      <Toolbar>
        <Chips
          label="Nearbys"
          inline
          options={options}
          value={ranks}
          onChange={(chosen) => chosen.length > 0 && setRanks(chosen)}
        />
      </Toolbar>
      <Chart
        spec={priceChart(market, { ...history, nearbys })}
        height={440}
        help="Nearby 1 is the next contract to expire. A line jumps at each roll, which is never counted as a return."
      />
    </>
  );
}

export function PricesTab({ market }: OfMarket): ReactElement {
  const answer = useApi('markets.nearbys', { market: market.id });
  return <Loaded answer={answer}>{(history) => <Prices market={market} history={history} />}</Loaded>;
}

function ShapeStats({ history }: { readonly history: FactorHistory }): ReactElement {
  const slopes = history.slope.filter((slope) => slope !== null);
  const share = (sign: number): string =>
    formatNumber(slopes.filter((slope) => Math.sign(slope) === sign).length / slopes.length, percent(0));
  const meanFit = history.rSquared.reduce<number>((total, value) => total + (value ?? 0), 0) / slopes.length;
  return (
    <Stats>
      <Stat label="Contango" value={share(1)} detail="of days slope upward at the front" />
      <Stat label="Backwardation" value={share(-1)} detail="of days slope downward" />
      <Stat
        label="Mean R²"
        value={formatNumber(meanFit, decimal(3))}
        detail={`over ${countOf(slopes.length, 'day')}`}
      />
    </Stats>
  );
}

function Shape({ market, history }: OfMarket & { readonly history: FactorHistory }): ReactElement {
  const rows = useMemo(() => newestFirst(history.dates), [history]);
  if (history.unfitted === history.dates.length) {
    return (
      <EmptyState title="Too few contracts for a curve" action={<ImportButton />}>
        {lackingText(history.lacking)}
      </EmptyState>
    );
  }
  const columns = FACTORS.map((factor): GridColumn<{ index: number }> => {
    const format = factor === 'rSquared' ? decimal(4) : priceFormat(market);
    return { header: FACTOR_LABELS[factor], value: ({ index }) => history[factor][index] ?? null, format };
  });
  return (
    <>
      <ShapeStats history={history} />
      {history.unfitted > 0 && <Banner>Too few contracts to fit a curve on {countOf(history.unfitted, 'day')}.</Banner>}
      <Columns>
        {FACTORS.map((factor) => (
          <Chart key={factor} spec={factorChart(market, history, factor)} height={220} />
        ))}
      </Columns>
      <DataGrid
        title={`${market.id} fitted curves`}
        columns={[dateColumn(history.dates), ...columns]}
        rows={rows}
        maxRows={8}
      />
    </>
  );
}

export function ShapeTab({ market }: OfMarket): ReactElement {
  const answer = useApi('markets.factors', { market: market.id });
  return <Loaded answer={answer}>{(history) => <Shape market={market} history={history} />}</Loaded>;
}

interface QuotesProps extends OfMarket {
  readonly onOpen: (date: IsoDate) => void;
}

function Quotes({ market, history, onOpen }: QuotesProps & { readonly history: NearbyHistory }): ReactElement {
  const { dates, fronts, nearbys } = history;
  const rows = useMemo(() => newestFirst(dates), [dates]);
  const columns: GridColumn<{ index: number }>[] = [
    dateColumn(dates),
    {
      header: 'Front',
      value: ({ index }) => (fronts[index] ? maturityLabel(fronts[index]) : null),
      grid: { pinned: 'left', sortable: false },
    },
    ...nearbys.map(({ rank, settles }): GridColumn<{ index: number }> => {
      return {
        header: `${market.id}${rank}`,
        value: ({ index }) => settles[index] ?? null,
        format: priceFormat(market),
      };
    }),
  ];
  return (
    <DataGrid
      title={`${market.id} settlements by nearby`}
      help={`In ${priceUnit(market)}. Open a row to see that day's curve, and to correct a price.`}
      columns={columns}
      rows={rows}
      maxRows={18}
      onOpen={({ index }) => dates[index] && onOpen(dates[index])}
    />
  );
}

export function QuotesTab(props: QuotesProps): ReactElement {
  const answer = useApi('markets.nearbys', { market: props.market.id });
  return <Loaded answer={answer}>{(history) => <Quotes {...props} history={history} />}</Loaded>;
}
