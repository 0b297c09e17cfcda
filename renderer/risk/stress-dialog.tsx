import { Plus, Trash2 } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { problemOf, type Problem } from '../../shared/domain/errors.ts';
import { marketShock, shocksOf, stressTest, type StressTest } from '../../shared/domain/risk/stress.ts';
import { validated } from '../../shared/domain/validation.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Segmented, SelectField } from '../components/choices.tsx';
import { Dialog } from '../components/dialogs.tsx';
import { NumberField, TextField } from '../components/fields.tsx';
import { Toolbar } from '../components/layout.tsx';
import { RateShockFields, type RateShocks } from './rate-shocks.tsx';
import { BLANK_SHOCK, SHOCK_KINDS, ShockFields, type ShockDraft } from './shock-fields.tsx';

interface Props {
  /** Of the saved test that is being edited. */
  readonly id?: number;
  readonly test?: StressTest;
  /** The portfolio's. */
  readonly markets: readonly string[];
  readonly onSaved: (name: string) => void;
  readonly onClose: () => void;
}

const needsMarket = ({ kind, unit }: ShockDraft): boolean =>
  kind === 'contracts' || (kind === 'curve' && unit === 'price');

interface ShockProps {
  readonly draft: ShockDraft;
  readonly markets: readonly string[];
  readonly onChange: (change: Partial<ShockDraft>) => void;
  /** Left out for a test's only shock. */
  readonly onRemove?: () => void;
}

function Shock({ draft, markets, onChange, onRemove }: ShockProps): ReactElement {
  // A test serves every portfolio, so it may name a market that this one lacks.
  const options = [...new Set([...markets, draft.market ?? []].flat())].map((value) => ({ value, label: value }));
  return (
    <>
      <Toolbar>
        <Segmented label="Shock" options={SHOCK_KINDS} value={draft.kind} onChange={(kind) => onChange({ kind })} />
        <SelectField<string | undefined>
          label="Market"
          options={needsMarket(draft) ? options : [{ value: undefined, label: 'All markets' }, ...options]}
          value={draft.market}
          onChange={(market) => onChange({ market, changes: [] })}
        />
        <NumberField
          label="Volatility"
          help="A share of each option’s own volatility: 50% takes 30% to 45%."
          unit="%"
          min={-99}
          max={1000}
          value={draft.volatility}
          onChange={(volatility) => onChange({ volatility })}
        />
        {onRemove && <Button onClick={onRemove}>Remove</Button>}
      </Toolbar>
      <ShockFields draft={draft} onChange={onChange} />
    </>
  );
}

export function StressDialog({ id, test, markets, onSaved, onClose }: Props): ReactElement {
  const [name, setName] = useState(test?.name ?? '');
  const [drafts, setDrafts] = useState<readonly ShockDraft[]>(
    test ? shocksOf(test).map((shock) => ({ ...BLANK_SHOCK, ...marketShock.parse(shock) })) : [BLANK_SHOCK],
  );
  const [others, setOthers] = useState<RateShocks>({ rates: test?.rates ?? [], currencies: test?.currencies ?? [] });
  const [invalid, setInvalid] = useState<Problem>();
  const [isDeleting, setDeleting] = useState(false);
  const save = useAction('stress.save', { inline: true });
  const remove = useAction('stress.delete');
  const shocks = drafts.map((draft) => ({
    ...draft,
    market: draft.market ?? (needsMarket(draft) ? markets[0] : undefined),
  }));
  const unshocked = markets.find((market) => shocks.every((shock) => shock.market !== market));

  async function submit(): Promise<void> {
    setInvalid(undefined);
    const [first, ...also] = shocks;
    const saved = await save.run({ id, test: validated(stressTest, { ...first, name, also, ...others }) });
    if (!saved) return;
    onSaved(saved.test.name);
    onClose();
  }

  const deleteButton = id !== undefined && (
    <Button
      kind={isDeleting ? 'danger' : 'plain'}
      icon={Trash2}
      busy={remove.running}
      onClick={() => (isDeleting ? void remove.run({ id }).then(onClose) : setDeleting(true))}
    >
      {isDeleting ? 'Delete for every portfolio' : 'Delete'}
    </Button>
  );
  return (
    <Dialog
      title={id === undefined ? 'New stress test' : 'Edit stress test'}
      size="medium"
      onClose={onClose}
      problem={invalid ?? save.problem}
      footer={deleteButton}
      submit={{
        label: 'Save',
        busy: save.running,
        onSubmit: () => submit().catch((error: unknown) => setInvalid(problemOf(error))),
      }}
    >
      <TextField label="Name" value={name} onChange={setName} />
      {shocks.map((draft, i) => (
        <Shock
          key={i}
          draft={draft}
          markets={markets}
          onChange={(change) => setDrafts((all) => all.map((one, at) => (at === i ? { ...one, ...change } : one)))}
          onRemove={shocks.length > 1 ? () => setDrafts(drafts.filter((_, at) => at !== i)) : undefined}
        />
      ))}
      <Toolbar>
        <Button icon={Plus} onClick={() => setDrafts([...drafts, { ...BLANK_SHOCK, market: unshocked }])}>
          Add a shock
        </Button>
      </Toolbar>
      <RateShockFields shocks={others} onChange={setOthers} />
    </Dialog>
  );
}
