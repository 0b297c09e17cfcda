import { CircleCheck, Undo2 } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { countOf, formatMoment } from '../../shared/domain/format.ts';
import { priceFormat, type MarketSpec } from '../../shared/domain/market.ts';
import { FLAG_LABELS } from '../../shared/domain/markets/flags.ts';
import type { DatedPrice, EditView, FlagAction, FlagView } from '../../shared/domain/markets/flags.ts';
import { maturityLabel } from '../../shared/domain/maturities.ts';
import { FLAG_COLUMNS } from '../../shared/views/markets/tables.ts';
import { useAction, useApi, type Answer } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Chart } from '../components/chart.tsx';
import { SelectField } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Banner, EmptyState, Loaded } from '../components/feedback.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';
import { Row } from '../components/layout.tsx';
import { flagChart } from './charts.ts';
import { QuoteDialog } from './quote-dialog.tsx';

interface OfMarket {
  readonly market: MarketSpec;
}

const ACTION_LABELS: Readonly<Record<FlagAction, string>> = {
  exclude: 'Exclude',
  rescale: 'Rescale',
  accept: 'Accept',
  reopen: 'Reopen',
};

/** A button for each action that suits all of the flags. */
function FlagActions({ market, flags }: OfMarket & { readonly flags: readonly FlagView[] }): ReactNode {
  const resolve = useAction('quality.resolve');
  const shared = flags[0]?.actions.filter((action) => flags.every((flag) => flag.actions.includes(action)));
  const prices = flags.reduce((total, flag) => total + flag.quoteCount, 0);
  const objectOf = (action: FlagAction): string => {
    if (action === 'exclude' || action === 'rescale') return countOf(prices, 'price');
    return flags.length > 1 ? `all ${flags.length}` : action === 'accept' ? 'as real' : '';
  };
  return shared?.map((action) => (
    <Button
      key={action}
      disabled={resolve.running}
      onClick={() => void resolve.run({ market: market.id, flags: flags.map(({ id }) => id), action })}
    >
      {ACTION_LABELS[action]} {objectOf(action)}
    </Button>
  ));
}

function OpenFlag({ market, flag }: OfMarket & { readonly flag: FlagView }): ReactElement {
  const answer = useApi('quality.detail', { market: market.id, flag: flag.id });
  const [correcting, setCorrecting] = useState<DatedPrice>();
  const suspect = (flag.kind === 'spike' || flag.kind === 'zero') && !answer.loading && answer.data?.suspect;
  const actions = (
    <Row>
      {suspect && <Button onClick={() => setCorrecting(suspect)}>Correct…</Button>}
      <FlagActions market={market} flags={[flag]} />
    </Row>
  );
  return (
    <>
      <Banner tone={flag.accepted ? 'good' : 'warning'} action={actions}>
        {flag.message}
      </Banner>
      <Loaded answer={answer}>
        {(detail) => detail && <Chart spec={flagChart(market, flag, detail)} height={220} />}
      </Loaded>
      {correcting && <QuoteDialog market={market} quote={correcting} onClose={() => setCorrecting(undefined)} />}
    </>
  );
}

function Flags({ market, flags }: OfMarket & { readonly flags: readonly FlagView[] }): ReactElement {
  const [chosenKind, setKind] = useState<string>();
  const [chosen, choose] = useState<string>();
  const kinds = [...new Set(flags.map((flag) => flag.kind))];
  const kind = kinds.find((one) => one === chosenKind);
  const shown = flags.filter((flag) => !kind || flag.kind === kind);
  const open = shown.filter((flag) => !flag.accepted);
  const current = shown.find((flag) => flag.id === chosen) ?? open[0] ?? shown[0];
  if (!current) {
    return (
      <EmptyState icon={CircleCheck} title="Nothing looks wrong">
        No spikes, stale curves, zeros, changes of units, misplaced rolls or missing days, and no prices on closed days
        or after expiry.
      </EmptyState>
    );
  }
  const options = [
    { value: undefined, label: `All (${flags.length})` },
    ...kinds.map((value) => ({
      value,
      label: `${FLAG_LABELS[value]} (${flags.filter((flag) => flag.kind === value).length})`,
    })),
  ];
  const actions = (
    <>
      {kind && open.length > 1 && <FlagActions market={market} flags={open} />}
      <SelectField label="Show" inline options={options} value={kind} onChange={setKind} />
    </>
  );
  return (
    <>
      <OpenFlag market={market} flag={current} />
      <DataGrid
        title={`${market.id} flags`}
        help="Nothing is removed unless you say so. Show one kind to act on all of its flags at once."
        columns={FLAG_COLUMNS}
        rows={shown}
        maxRows={6}
        actions={actions}
        isCurrent={(flag) => flag.id === current.id}
        onOpen={(flag) => choose(flag.id)}
      />
    </>
  );
}

function Edits({ market, edits }: OfMarket & { readonly edits: readonly EditView[] }): ReactElement {
  const [selected, setSelected] = useState<readonly EditView[]>([]);
  const restore = useAction('quality.restore');
  const format = priceFormat(market);
  const columns: GridColumn<EditView>[] = [
    { header: 'Date', value: (edit) => edit.date, format: 'date' },
    { header: 'Contract', value: (edit) => maturityLabel(edit.contract) },
    { header: 'Edit', value: (edit) => (edit.settle === null ? 'Excluded' : 'Corrected') },
    { header: 'Edited', value: (edit) => formatMoment(edit.editedAt) },
    { header: 'As imported', value: (edit) => edit.original, format },
    { header: 'Now', value: (edit) => edit.settle, format },
  ];
  const action = (
    <Button
      icon={Undo2}
      busy={restore.running}
      disabled={selected.length === 0}
      onClick={() => void restore.run({ market: market.id, quotes: [...selected] })}
    >
      Restore selected
    </Button>
  );
  return (
    <DataGrid
      title={`${market.id} edited prices`}
      columns={columns}
      rows={edits}
      maxRows={8}
      actions={action}
      grid={{ rowSelection: { mode: 'multiRow' }, onSelectionChanged: ({ api }) => setSelected(api.getSelectedRows()) }}
    />
  );
}

export function QualityTab({ market, flags }: OfMarket & { readonly flags: Answer<FlagView[]> }): ReactElement {
  const edits = useApi('quality.edits', { market: market.id });
  return (
    <>
      <Loaded answer={flags}>{(found) => <Flags market={market} flags={found} />}</Loaded>
      <Loaded answer={edits}>{(made) => made.length > 0 && <Edits market={market} edits={made} />}</Loaded>
    </>
  );
}
