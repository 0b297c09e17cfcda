import { Plus, Trash2 } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { bookTree } from '../../shared/domain/books.ts';
import { describeLimit, isSameLimit, LIMIT_LABELS, LIMIT_MEASURES } from '../../shared/domain/risk/limits.ts';
import type { Limit } from '../../shared/domain/risk/limits.ts';
import { NO_BOOK, type RiskView } from '../../shared/domain/risk/run.ts';
import { describeSettings, sameSettings } from '../../shared/domain/risk/settings.ts';
import { filled } from '../../shared/views/ledger/tables.ts';
import { LIMIT_TERMS } from '../../shared/views/risk/books.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Segmented, SelectField, type Option } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Dialog } from '../components/dialogs.tsx';
import { Banner } from '../components/feedback.tsx';
import { DateField, NumberField, TextField } from '../components/fields.tsx';
import { Toolbar } from '../components/layout.tsx';
import type { Live } from './computed.tsx';
import { useMarketOptions } from './contract-choice.ts';
import { LimitGrid } from './limit-grid.tsx';

const MEASURES = LIMIT_MEASURES.map((value) => ({ value, label: LIMIT_LABELS[value] }));

type Draft = Omit<Limit, 'amount'> & Partial<Pick<Limit, 'amount'>>;

interface DialogProps {
  readonly run: RiskView;
  readonly portfolioId: number;
  /** A limit that exists keeps what it is on. */
  readonly initial: Draft;
  readonly onClose: () => void;
}

function ScopeFields({
  run,
  draft,
  onChange,
}: {
  readonly run: RiskView;
  readonly draft: Draft;
  readonly onChange: (draft: Draft) => void;
}): ReactElement {
  const named = [
    ...run.result.tree.map(({ book }) => book ?? undefined),
    ...run.result.contributions.book.map(({ name }) => name),
  ];
  const books = bookTree(named).flatMap((name) => (name === NO_BOOK ? [] : { value: name, label: name }));
  const markets = useMarketOptions();
  const orAll = (label: string, options: Option<string>[]): Option<string | undefined>[] => [
    { value: undefined, label },
    ...options,
  ];
  return (
    <>
      <Segmented
        label="Limit on"
        options={MEASURES}
        value={draft.measure}
        onChange={(measure) =>
          onChange({ ...draft, measure, market: draft.market ?? (measure === 'lots' ? run.markets[0] : undefined) })
        }
      />
      <Toolbar>
        <SelectField
          label="Book"
          options={orAll('Whole portfolio', books)}
          value={draft.book}
          onChange={(book) => onChange({ ...draft, book })}
        />
        <SelectField
          label="Market"
          options={draft.measure === 'lots' ? markets : orAll('All markets', markets)}
          value={draft.market}
          onChange={(market) => onChange({ ...draft, market })}
        />
      </Toolbar>
    </>
  );
}

function LimitDialog({ run, portfolioId, initial, onClose }: DialogProps): ReactElement {
  const [draft, setDraft] = useState(initial);
  const set = useAction('limits.set', { inline: true });
  const remove = useAction('limits.delete');
  const isNew = initial.amount === undefined;
  const all = useApi('limits.list', { portfolioId }).data;
  const saved = all?.find(({ limit }) => isSameLimit(limit, isNew ? draft : initial));

  async function submit(): Promise<void> {
    const limit = { ...draft, amount: draft.amount ?? 0, owner: draft.owner?.trim() || undefined };
    if (!(await set.run({ portfolioId, limit }))) return;
    // A limit whose dates were changed has been saved beside its old self.
    if (saved && !isSameLimit(saved.limit, limit)) await remove.run(saved);
    onClose();
  }

  const dateField = (key: 'from' | 'to', label: string): ReactElement => (
    <DateField
      label={label}
      placeholder="Any"
      value={draft[key]}
      onChange={(date) => setDraft({ ...draft, [key]: date })}
      onClear={() => setDraft({ ...draft, [key]: undefined })}
    />
  );
  const removeButton = !isNew && saved && (
    <Button icon={Trash2} busy={remove.running} onClick={() => void remove.run(saved).then(onClose)}>
      Remove
    </Button>
  );
  return (
    <Dialog
      title={isNew ? 'New limit' : `Limit on ${describeLimit(draft)}`}
      onClose={onClose}
      problem={set.problem}
      footer={removeButton}
      submit={{ label: 'Save', busy: set.running, onSubmit: submit }}
    >
      {isNew && <ScopeFields run={run} draft={draft} onChange={setDraft} />}
      <NumberField
        label="Amount"
        width={180}
        placeholder="250k, 1.2m"
        min={0}
        unit={draft.measure === 'lots' ? 'lots' : run.result.currency}
        value={draft.amount}
        onChange={(amount) => setDraft({ ...draft, amount })}
      />
      <TextField label="Owner" value={draft.owner ?? ''} onChange={(owner) => setDraft({ ...draft, owner })} />
      <Toolbar>
        {dateField('from', 'In force from')}
        {dateField('to', 'Until')}
      </Toolbar>
      {isNew && saved && !set.running && <p className="muted">This replaces the limit that is already on it.</p>}
    </Dialog>
  );
}

export function LimitsTab({ run, live }: { readonly run: RiskView; readonly live?: Live }): ReactElement {
  const { result, settings, limitSettings } = run;
  const [editing, setEditing] = useState<Draft>();
  const saved = useApi('limits.list', live ? { portfolioId: live.request.portfolioId } : null).data ?? [];
  const others = saved
    .map(({ limit }) => limit)
    .filter((limit) => !result.limits.some((check) => isSameLimit(check.limit, limit)));
  const add = live && (
    <Button icon={Plus} onClick={() => setEditing({ measure: 'var' })}>
      New limit
    </Button>
  );
  return (
    <>
      {!sameSettings(settings, limitSettings) && (
        <Banner>Limits are measured by the portfolio’s saved settings: {describeSettings(limitSettings)}.</Banner>
      )}
      <LimitGrid
        title="Limits"
        help="A book or market is measured as a portfolio of its own, and lots are net futures equivalents. Open a limit to change it."
        currency={result.currency}
        rows={result.limits}
        actions={add}
        onOpen={live && (({ limit }) => setEditing(limit))}
        empty="No limits. They can be set on VaR, ES, stress loss or lots, for the portfolio or for one book."
      />
      {others.length > 0 && (
        <DataGrid
          title="Not in force on this date"
          columns={filled(LIMIT_TERMS, others)}
          rows={others}
          onOpen={setEditing}
        />
      )}
      {live && editing && (
        <LimitDialog
          run={run}
          portfolioId={live.request.portfolioId}
          initial={editing}
          onClose={() => setEditing(undefined)}
        />
      )}
    </>
  );
}
