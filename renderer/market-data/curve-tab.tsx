import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { toDay, toIso, type IsoDate } from '../../shared/domain/dates.ts';
import { COUNT, countOf, decimal, formatNumber, signed } from '../../shared/domain/format.ts';
import { priceFormat, priceUnit, type MarketSpec } from '../../shared/domain/market.ts';
import type { DatedPrice } from '../../shared/domain/markets/flags.ts';
import type { CurveQuote, CurveView } from '../../shared/domain/markets/summaries.ts';
import { maturityLabel } from '../../shared/domain/maturities.ts';
import { lackingText } from '../../shared/views/markets/words.ts';
import { useApi } from '../api/hooks.ts';
import { IconButton } from '../components/buttons.tsx';
import { Chart } from '../components/chart.tsx';
import { Chips } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Banner, Loaded, Loading, ProblemBanner } from '../components/feedback.tsx';
import { DateField } from '../components/fields.tsx';
import { Stat, Stats } from '../components/figures.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';
import { Columns, Toolbar } from '../components/layout.tsx';
import { curveChart, factorUnit } from './charts.ts';
import { ProductGrid } from './product-grid.tsx';
import { QuoteDialog } from './quote-dialog.tsx';

/** A number is so many calendar days before the date shown. */
type Overlay = number | IsoDate;

const EARLIER = [
  { value: 1, label: 'Day before' },
  { value: 7, label: 'Week before' },
  { value: 30, label: 'Month before' },
  { value: 365, label: 'Year before' },
];
const MOST_DATES = 3;

function quoteColumns(market: MarketSpec): GridColumn<CurveQuote>[] {
  const format = priceFormat(market);
  return [
    { header: 'Contract', value: (quote) => maturityLabel(quote.contract), grid: { sortable: false } },
    { header: 'Expiry', value: (quote) => quote.expiry, format: 'date' },
    { header: 'Days', value: (quote) => quote.days, format: COUNT, help: 'Calendar days to expiry.' },
    { header: 'Settle', value: (quote) => quote.settle, format },
    { header: 'Change', value: (quote) => quote.change, format: signed(format), help: 'Of the same contract.' },
    { header: 'Fit', value: (quote) => quote.fitted, format },
  ];
}

function CurveStats({ market, curve }: { readonly market: MarketSpec; readonly curve: CurveView }): ReactNode {
  const { fit, quotes } = curve;
  const format = priceFormat(market);
  const [front] = quotes;
  const regime = fit && fit.slope !== 0 ? (fit.slope > 0 ? ', in contango' : ', in backwardation') : '';
  return (
    front && (
      <Stats>
        <Stat
          label={`Front, ${maturityLabel(front.contract)}`}
          value={formatNumber(front.settle, format)}
          detail={
            front.change === null ? priceUnit(market) : `${formatNumber(front.change, signed(format))} on the day`
          }
        />
        <Stat
          label="Level"
          value={formatNumber(fit?.level, format)}
          detail={factorUnit(market, 'level')}
          help="The fitted curve is level + slope × years + curvature × years². The level is its price for delivery today."
        />
        <Stat
          label={`Slope${regime}`}
          value={formatNumber(fit?.slope, signed(format))}
          detail={factorUnit(market, 'slope')}
          help="The slope of the fitted curve at the front. Upward is contango, and downward is backwardation."
        />
        <Stat
          label="Curvature"
          value={formatNumber(fit?.curvature, signed(format))}
          detail={factorUnit(market, 'curvature')}
        />
        <Stat
          label="R²"
          value={formatNumber(fit?.rSquared, decimal(4))}
          detail={`${countOf(quotes.filter((quote) => quote.fitted !== null).length, 'contract')} fitted`}
          help="Least squares on the contracts with over 3 days to run, up to the first that is a year or more away."
        />
      </Stats>
    )
  );
}

interface CurveTabProps {
  readonly market: MarketSpec;
  /** Undefined stands for the latest. */
  readonly date: IsoDate | undefined;
  readonly onDate: (date: IsoDate | undefined) => void;
}

function CurveOfDay({ market, date, onDate, curve }: CurveTabProps & { readonly curve: CurveView }): ReactElement {
  const [overlays, setOverlays] = useState<readonly Overlay[]>([7, 30]);
  const [editing, setEditing] = useState<Omit<DatedPrice, 'date'>>();
  const { data: products = [] } = useApi('markets.products', { market: market.id, date: curve.date });
  const isDerived = products.length > 0;
  const dates = overlays.map((overlay) => (typeof overlay === 'number' ? toIso(toDay(curve.date) - overlay) : overlay));
  const { data: others, problem } = useApi('markets.curves', { market: market.id, dates });
  const columns = useMemo(() => quoteColumns(market), [market]);
  if (!others && !problem) return <Loading />;

  const typed = overlays.filter((overlay) => typeof overlay === 'string');
  const step = (to: IsoDate | null): { disabled: boolean; onClick: () => void } => ({
    disabled: to === null,
    onClick: () => onDate(to ?? undefined),
  });
  const spec = curveChart(
    market,
    curve,
    (others ?? []).filter((other) => other.date !== curve.date),
  );
  return (
    <>
      <CurveStats market={market} curve={curve} />
      <Toolbar>
        <DateField label="Date" inline value={curve.date} onChange={onDate} onClear={() => onDate(undefined)} />
        <IconButton icon={ChevronLeft} label="Previous trading day" {...step(curve.previous)} />
        <IconButton icon={ChevronRight} label="Next trading day" {...step(curve.next)} />
        <Chips<Overlay>
          label="Overlay"
          inline
          options={[...EARLIER, ...typed.map((value) => ({ value, label: value }))]}
          value={overlays}
          onChange={setOverlays}
        />
        <DateField
          label="Other date"
          width={144}
          inline
          value={null}
          disabled={typed.length >= MOST_DATES}
          onChange={(added) => setOverlays([...new Set([...overlays, added])])}
          onClear={() => undefined}
        />
      </Toolbar>
      {date && date !== curve.date && (
        <Banner>
          There are no prices on {date}, so these are from {curve.date}.
        </Banner>
      )}
      <ProblemBanner problem={problem} />
      {curve.lacking > 0 && <Banner tone="warning">{lackingText(curve.lacking)}</Banner>}
      <Columns widths={[1, '490px']}>
        <Chart spec={spec} height={330} />
        <DataGrid
          title={`${market.id} ${isDerived ? 'monthly curve' : 'quotes'} on ${curve.date}`}
          help={
            isDerived
              ? 'Made from the products below, and shaped by season inside the long ones.'
              : 'Open a row to correct or exclude its price.'
          }
          columns={columns}
          rows={curve.quotes}
          maxRows={11}
          onOpen={isDerived ? undefined : setEditing}
        />
      </Columns>
      {isDerived && <ProductGrid market={market} date={curve.date} products={products} onOpen={setEditing} />}
      {editing && (
        <QuoteDialog market={market} quote={{ ...editing, date: curve.date }} onClose={() => setEditing(undefined)} />
      )}
    </>
  );
}

export function CurveTab(props: CurveTabProps): ReactElement {
  const answer = useApi('markets.curve', { market: props.market.id, date: props.date });
  return <Loaded answer={answer}>{(curve) => <CurveOfDay {...props} curve={curve} />}</Loaded>;
}
