import { FileUp, Plus, Trash2 } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { countOf } from '../../shared/domain/format.ts';
import type { ExchangeSummary, RatesView } from '../../shared/domain/markets/summaries.ts';
import type { CurrencyPair, Rates, ZeroCurve } from '../../shared/domain/rates.ts';
import { exchangeRateChart, zeroCurveChart } from '../../shared/views/markets/charts.ts';
import { EXCHANGE_HISTORY_COLUMNS, EXCHANGE_RATE_COLUMNS } from '../../shared/views/markets/tables.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Chart } from '../components/chart.tsx';
import { SelectField } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { useDesk } from '../components/desk.ts';
import { Dialog } from '../components/dialogs.tsx';
import { Loaded } from '../components/feedback.tsx';
import { DateField, NumberField, TextField } from '../components/fields.tsx';
import { Columns, Panel, Toolbar } from '../components/layout.tsx';
import { toast } from '../components/toasts.tsx';

const CHART_HEIGHT = 260;

type Pair = Rates['exchange'][number];

function ExchangeDialog({
  pair,
  onClose,
}: {
  readonly pair: Pair | 'new';
  readonly onClose: () => void;
}): ReactElement {
  const isNew = pair === 'new';
  const [draft, setDraft] = useState<Omit<Pair, 'rate'> & { rate?: number }>(isNew ? { from: 'EUR', to: 'USD' } : pair);
  const save = useAction('rates.setExchange', { inline: true });
  async function saveRate(rate: number | null): Promise<void> {
    if ((await save.run({ ...draft, rate })) !== undefined) onClose();
  }
  const currency = (side: 'from' | 'to', label: string): ReactElement => (
    <TextField
      label={label}
      width={70}
      disabled={!isNew}
      value={draft[side]}
      onChange={(code) => setDraft({ ...draft, [side]: code.trim().toUpperCase() })}
    />
  );
  return (
    <Dialog
      title="Exchange rate"
      onClose={onClose}
      problem={save.problem}
      submit={{
        label: 'Save',
        busy: save.running,
        disabled: draft.rate === undefined,
        onSubmit: () => saveRate(draft.rate ?? 0),
      }}
      footer={!isNew && <Button onClick={() => void saveRate(null)}>Remove</Button>}
    >
      <Toolbar>
        {currency('from', 'One')}
        <NumberField label="Is worth" value={draft.rate} onChange={(rate) => setDraft({ ...draft, rate })} />
        {currency('to', 'Of')}
      </Toolbar>
    </Dialog>
  );
}

function ExchangeRates({ pairs }: { readonly pairs: readonly Pair[] }): ReactElement {
  const [editing, setEditing] = useState<Pair | 'new'>();
  return (
    <>
      <DataGrid
        title="Fixed exchange rates"
        help="A rate serves both directions, and every date that no history covers. It never moves, so it carries no risk. Open a row to change it."
        columns={EXCHANGE_RATE_COLUMNS}
        rows={pairs}
        empty="None. A portfolio that spans currencies needs one, or an imported history."
        onOpen={setEditing}
        actions={
          <Button icon={Plus} onClick={() => setEditing('new')}>
            Add a rate
          </Button>
        }
      />
      {editing && <ExchangeDialog pair={editing} onClose={() => setEditing(undefined)} />}
    </>
  );
}

function DeleteCurves({ count, currency }: { readonly count: number; readonly currency: string }): ReactElement {
  const [asking, setAsking] = useState(false);
  const remove = useAction('rates.deleteZeroCurves');
  return (
    <>
      <Button icon={Trash2} onClick={() => setAsking(true)}>
        Delete zero curves
      </Button>
      {asking && (
        <Dialog
          title={`Delete ${countOf(count, `${currency} zero curve`.trim())}?`}
          onClose={() => setAsking(false)}
          submit={{ label: 'Delete', danger: true, busy: remove.running, onSubmit: () => remove.run({ currency }) }}
        >
          <p>The flat rate will apply instead. Saved runs keep the rates they used.</p>
        </Dialog>
      )}
    </>
  );
}

function InterestRates({ rates: { flat, zeroCurves: curves } }: { readonly rates: RatesView }): ReactElement {
  const { openImport } = useDesk();
  const setFlat = useAction('rates.setFlat');
  async function save(rate: number): Promise<void> {
    if ((await setFlat.run({ rate })) !== undefined) toast('Saved the flat rate.');
  }
  return (
    <Panel title="Interest rates" help="They discount forwards, swaps and options. All are continuously compounded.">
      <Toolbar>
        <NumberField label="Flat rate" percent min={-0.1} max={1} value={flat} onChange={(rate) => void save(rate)} />
        <Button icon={FileUp} onClick={openImport}>
          Import rates
        </Button>
        {curves && <DeleteCurves count={curves.count} currency={curves.shown.currency ?? ''} />}
      </Toolbar>
      <p className="muted">
        {curves
          ? `In use${curves.shown.currency ? ` for ${curves.shown.currency}` : ''}: ${countOf(curves.count, 'zero curve')} from ${curves.firstDate} to ${curves.lastDate}. The flat rate applies only to a currency that has none.`
          : 'The flat rate applies to every date and maturity until you import a history of zero curves.'}
      </p>
    </Panel>
  );
}

function ZeroCurveOfDay({ curve, actions }: { readonly curve: ZeroCurve; readonly actions: ReactNode }): ReactElement {
  const points = curve.years.map((years, i) => [years, curve.rates[i] ?? null] as const);
  return <Chart spec={zeroCurveChart(curve.date, points, curve.currency)} height={CHART_HEIGHT} actions={actions} />;
}

function ExchangeHistories({ histories }: { readonly histories: readonly ExchangeSummary[] }): ReactNode {
  const [chosen, choose] = useState<CurrencyPair>();
  const pair = chosen ?? histories.find(({ from, to }) => from === 'USD' || to === 'USD') ?? histories[0];
  const series = useApi('rates.exchangeSeries', pair ? { from: pair.from, to: pair.to } : null);
  if (!pair) return null;
  const options = [...new Set(histories.flatMap(({ from, to }) => [from, to]))]
    .sort()
    .map((value) => ({ value, label: value }));
  const actions = (
    <>
      <SelectField
        label="One"
        inline
        options={options}
        value={pair.from}
        onChange={(from) => choose({ from, to: pair.to })}
      />
      <SelectField
        label="In"
        inline
        options={options}
        value={pair.to}
        onChange={(to) => choose({ from: pair.from, to })}
      />
    </>
  );
  return (
    <Columns>
      <Chart spec={exchangeRateChart(pair, series.data ?? [])} height={CHART_HEIGHT} actions={actions} />
      <DataGrid
        title="Exchange-rate histories"
        help="Any other pair is crossed from these."
        columns={EXCHANGE_HISTORY_COLUMNS}
        rows={histories}
        maxRows={8}
        isCurrent={({ from, to }) => from === pair.from && to === pair.to}
        onOpen={choose}
      />
    </Columns>
  );
}

export function RatesTab(): ReactElement {
  const { asOf } = useDesk();
  const [date, setDate] = useState<IsoDate>();
  const [currency, setCurrency] = useState<string>();
  const answer = useApi('rates.read', { date: date ?? asOf, currency });
  function choices({ currencies }: RatesView, shown: ZeroCurve): ReactElement {
    const options = currencies.map((value) => ({ value, label: value || 'Any other' }));
    return (
      <>
        {options.length > 1 && (
          <SelectField label="Currency" inline options={options} value={shown.currency ?? ''} onChange={setCurrency} />
        )}
        <DateField label="Date" inline value={shown.date} onChange={setDate} />
      </>
    );
  }
  return (
    <Loaded answer={answer}>
      {(rates) => (
        <>
          <Columns>
            <InterestRates rates={rates} />
            <ExchangeRates pairs={rates.exchange} />
          </Columns>
          {rates.zeroCurves && (
            <ZeroCurveOfDay curve={rates.zeroCurves.shown} actions={choices(rates, rates.zeroCurves.shown)} />
          )}
          <ExchangeHistories histories={rates.exchangeHistories} />
        </>
      )}
    </Loaded>
  );
}
