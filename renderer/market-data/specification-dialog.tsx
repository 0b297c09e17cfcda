import { useState, type KeyboardEvent, type ReactElement } from 'react';
import { priceUnit } from '../../shared/domain/market.ts';
import { builtInMarket } from '../../shared/domain/markets/built-in.ts';
import { requoted } from '../../shared/domain/markets/requoted.ts';
import type { Specification } from '../../shared/domain/specifications.ts';
import { MONTH_OPTIONS } from '../../shared/views/markets/words.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Chips, SelectField } from '../components/choices.tsx';
import { Dialog } from '../components/dialogs.tsx';
import { Banner } from '../components/feedback.tsx';
import { NumberField, TextField } from '../components/fields.tsx';
import { Columns, Stack, Toolbar } from '../components/layout.tsx';
import { CalendarFields, type FieldsProps } from './calendar-fields.tsx';
import { ConventionFields } from './convention-fields.tsx';
import { ExpiryGrid } from './expiry-grid.tsx';

function ContractFields({ draft, change, isNew }: FieldsProps & { readonly isNew: boolean }): ReactElement {
  const [low, high] = draft.priceRange ?? [];
  const clearRange = (): void => change({ priceRange: null });
  const units = [
    { value: 'major', label: priceUnit({ ...draft, quotedIn: 'major' }) },
    { value: 'cents', label: priceUnit({ ...draft, quotedIn: 'cents' }) },
  ] as const;
  return (
    <>
      <Toolbar>
        <TextField
          label="Id"
          width={80}
          disabled={!isNew}
          value={draft.id}
          onChange={(id) => change({ id: id.toUpperCase() })}
        />
        <TextField label="Name" width={220} value={draft.name} onChange={(name) => change({ name })} />
        <NumberField label="Lot size" value={draft.lotSize} onChange={(lotSize) => change({ lotSize })} />
        <TextField label="Unit" width={80} value={draft.unit} onChange={(unit) => change({ unit })} />
      </Toolbar>
      <Toolbar>
        <TextField
          label="Currency"
          width={80}
          value={draft.currency}
          onChange={(code) => change({ currency: code.toUpperCase() })}
        />
        <SelectField
          label="Quoted in"
          options={units}
          value={draft.quotedIn}
          onChange={(quotedIn) => change({ quotedIn })}
        />
        <NumberField
          label="Decimals"
          width={64}
          integer
          min={0}
          max={6}
          value={draft.priceDecimals}
          onChange={(priceDecimals) => change({ priceDecimals })}
        />
        <NumberField
          label="Usual low"
          help={`In ${draft.currency}, never cents. The range tells cents from ${draft.currency} in a file.`}
          value={low}
          onChange={(price) => change({ priceRange: [price, high ?? 10 * price] })}
          onClear={clearRange}
        />
        <NumberField
          label="Usual high"
          value={high}
          onChange={(price) => change({ priceRange: [low ?? price / 10, price] })}
          onClear={clearRange}
        />
      </Toolbar>
      <Chips
        label="Listed months"
        options={MONTH_OPTIONS}
        value={draft.listedMonths.split('')}
        onChange={(codes) => change({ listedMonths: codes.join('') })}
      />
    </>
  );
}

/** Enter adds a date or turns the year here, and must not save the whole specification as well. */
function keepOpenOnEnter(event: KeyboardEvent): void {
  if (event.key === 'Enter' && event.target instanceof HTMLInputElement) event.preventDefault();
}

interface SpecificationDialogProps {
  /** With an empty id, a new market. */
  readonly initial: Specification;
  readonly onSaved?: (id: string) => void;
  readonly onClose: () => void;
}

export function SpecificationDialog({ initial, onSaved, onClose }: SpecificationDialogProps): ReactElement {
  const [draft, setDraft] = useState(initial);
  const save = useAction('markets.save', { inline: true });
  const change = (fields: Partial<Specification>): void => setDraft((before) => ({ ...before, ...fields }));
  const isNew = initial.id === '';
  const builtIn = builtInMarket(initial.id);

  async function onSubmit(): Promise<void> {
    if ((await save.run({ ...draft, isNew })) === undefined) return;
    onSaved?.(draft.id.trim());
    onClose();
  }

  return (
    <Dialog
      title={isNew ? 'New market' : `Edit ${initial.id}`}
      size="large"
      onClose={onClose}
      problem={save.problem}
      submit={{ label: 'Save', busy: save.running, onSubmit }}
      footer={
        builtIn && <Button onClick={() => setDraft(requoted(builtIn, initial.quotedIn))}>Reset to built-in</Button>
      }
    >
      <div onKeyDown={keepOpenOnEnter}>
        <Columns widths={[1, '380px']}>
          <Stack>
            <ContractFields draft={draft} change={change} isNew={isNew} />
            {!isNew && draft.quotedIn !== initial.quotedIn && (
              <Banner tone="warning">
                Stored prices and strikes keep their numbers, so every value in this market will change a hundredfold.
              </Banner>
            )}
            <CalendarFields draft={draft} change={change} />
            <ConventionFields draft={draft} change={change} />
          </Stack>
          <ExpiryGrid specification={{ ...draft, id: initial.id || 'NEW', name: 'Preview', optionSymbols: [] }} />
        </Columns>
      </div>
    </Dialog>
  );
}
