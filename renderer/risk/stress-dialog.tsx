import { Trash2 } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { problemOf, type Problem } from '../../shared/domain/errors.ts';
import { stressTest, type StressTest } from '../../shared/domain/risk/stress.ts';
import { validated } from '../../shared/domain/validation.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Segmented, SelectField } from '../components/choices.tsx';
import { Dialog } from '../components/dialogs.tsx';
import { NumberField, TextField } from '../components/fields.tsx';
import { Toolbar } from '../components/layout.tsx';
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

export function StressDialog({ id, test, markets, onSaved, onClose }: Props): ReactElement {
  const [draft, setDraft] = useState<ShockDraft>({ ...BLANK_SHOCK, ...test });
  const [invalid, setInvalid] = useState<Problem>();
  const [isDeleting, setDeleting] = useState(false);
  const save = useAction('stress.save', { inline: true });
  const remove = useAction('stress.delete');
  const marketOptions = markets.map((value) => ({ value, label: value }));
  const needsMarket = draft.kind === 'contracts' || (draft.kind === 'curve' && draft.unit === 'price');
  const market = draft.market ?? (needsMarket ? markets[0] : undefined);
  const change = (changed: Partial<ShockDraft>): void => setDraft((before) => ({ ...before, ...changed }));

  async function submit(): Promise<void> {
    setInvalid(undefined);
    const saved = await save.run({ id, test: validated(stressTest, { ...draft, market }) });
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
      <TextField label="Name" value={draft.name} onChange={(name) => change({ name })} />
      <Toolbar>
        <Segmented label="Shock" options={SHOCK_KINDS} value={draft.kind} onChange={(kind) => change({ kind })} />
        <SelectField<string | undefined>
          label="Market"
          options={needsMarket ? marketOptions : [{ value: undefined, label: 'All markets' }, ...marketOptions]}
          value={market}
          onChange={(chosen) => change({ market: chosen, changes: [] })}
        />
        <NumberField
          label="Volatility"
          help="A share of each option’s own volatility: 50% takes 30% to 45%."
          unit="%"
          min={-99}
          max={1000}
          value={draft.volatility}
          onChange={(volatility) => change({ volatility })}
        />
      </Toolbar>
      <ShockFields draft={{ ...draft, market }} onChange={change} />
    </Dialog>
  );
}
