import { useMemo, useState, type ReactElement } from 'react';
import { formatNumber, money } from '../../shared/domain/format.ts';
import { payoffTitle } from '../../shared/domain/pricer/payoffs.ts';
import type { Quote } from '../../shared/domain/pricer/quote.ts';
import { profileChart } from '../../shared/views/pricer/charts.ts';
import * as tables from '../../shared/views/pricer/tables.ts';
import { Button } from '../components/buttons.tsx';
import { Chart } from '../components/chart.tsx';
import { Segmented } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { useDesk } from '../components/desk.ts';
import { Notices } from '../components/feedback.tsx';
import { Stat, Stats } from '../components/figures.tsx';
import { Columns, Panel } from '../components/layout.tsx';

const MEASURES = (['price', ...tables.SENSITIVITIES] as const).map((value) => ({
  value,
  label: tables.MEASURES[value].label,
}));

function Answer({ quote }: { readonly quote: Quote }): ReactElement {
  const format = tables.premiumFormat(quote);
  const lot = (amount: number): string =>
    formatNumber(tables.perLot(quote, amount), money(quote.listing?.market.currency ?? 'USD'));
  return (
    <Stats>
      <Stat
        label={`Price (${tables.unitOf(quote)})`}
        value={formatNumber(quote.price, format)}
        detail={tables.precisionOf(quote)}
        help={`${tables.methodOf(quote)}.`}
      />
      <Stat label="One lot" value={lot(quote.price)} />
      <Stat
        label="Delta"
        value={formatNumber(quote.delta, format)}
        detail="lots per lot"
        help={`${tables.MEASURES.delta.meaning}.`}
      />
      {(['vega', 'theta'] as const).map((key) => (
        <Stat
          key={key}
          label={tables.MEASURES[key].label}
          value={lot(quote[key])}
          detail={key === 'vega' ? 'per lot, volatility × 1.01' : 'per lot and weekday'}
          help={`${tables.MEASURES[key].meaning}.`}
        />
      ))}
    </Stats>
  );
}

export function QuoteView({ quote }: { readonly quote: Quote }): ReactElement {
  const { navigate } = useDesk();
  const [measure, setMeasure] = useState<tables.Measure>('price');
  const charts = useMemo(
    () => quote.profiles.map((profile) => profileChart(quote, profile, measure)),
    [quote, measure],
  );
  return (
    <>
      <Answer quote={quote} />
      <Notices notices={quote.notices} />
      <Panel title={payoffTitle(quote.terms)}>
        <p>{quote.inWords}</p>
      </Panel>
      <Segmented label="Chart" inline options={MEASURES} value={measure} onChange={setMeasure} />
      <Columns>
        {charts.map((spec, index) => (
          <Chart key={index} spec={spec} height={230} />
        ))}
      </Columns>
      <DataGrid title="Sensitivities" columns={tables.sensitivityColumns(quote)} rows={tables.SENSITIVITIES} />
      <DataGrid
        title={tables.vanillaTitle(quote)}
        help="On this trade’s future and expiry. Each model starts from the market’s price and supplies the variance."
        columns={tables.vanillaColumns(quote)}
        rows={quote.vanillas}
        actions={
          <Button kind="quiet" onClick={() => navigate('models', { market: quote.listing?.market.id })}>
            Calibrate a model
          </Button>
        }
      />
    </>
  );
}
