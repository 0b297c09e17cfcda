import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { underlyingMonth } from '../../shared/domain/markets/options.ts';
import { MONTH_CODES, monthOf, toIsoMonth } from '../../shared/domain/months.ts';
import { CLOCKS, DELIVERY_PROFILES, MARGININGS, SETTLEMENTS } from '../../shared/domain/specifications.ts';
import type { OptionSymbol } from '../../shared/domain/specifications.ts';
import {
  CLOCK_LABELS,
  MARGINING_LABELS,
  MONTH_OPTIONS,
  PROFILE_LABELS,
  SETTLEMENT_LABELS,
} from '../../shared/views/markets/words.ts';
import { useApi } from '../api/hooks.ts';
import { Button, IconButton } from '../components/buttons.tsx';
import { Checkbox, SelectField } from '../components/choices.tsx';
import { NumberField, TextField } from '../components/fields.tsx';
import { Disclosure, Toolbar } from '../components/layout.tsx';
import { marketOption } from '../components/markets.tsx';
import type { FieldsProps } from './calendar-fields.tsx';

const SETTLEMENT_OPTIONS = SETTLEMENTS.map((value) => ({ value, label: SETTLEMENT_LABELS[value] }));
const MARGINING_OPTIONS = MARGININGS.map((value) => ({ value, label: MARGINING_LABELS[value] }));
const EXERCISE_OPTIONS = [
  { value: 'american', label: 'American' },
  { value: 'european', label: 'European' },
] as const;

function OptionSymbols({ draft: { optionSymbols }, change }: FieldsProps): ReactElement {
  const edit = (index: number, fields: Partial<OptionSymbol>): void =>
    change({ optionSymbols: optionSymbols.map((one, i) => (i === index ? { ...one, ...fields } : one)) });
  const added: OptionSymbol = { symbol: '', exercise: 'american', cash: false };
  return (
    <>
      {optionSymbols.map(({ symbol, exercise, cash }, index) => (
        <Toolbar key={index}>
          <TextField
            label="Option symbol"
            width={96}
            value={symbol}
            onChange={(text) => edit(index, { symbol: text })}
          />
          <SelectField
            label="Exercise"
            options={EXERCISE_OPTIONS}
            value={exercise}
            onChange={(style) => edit(index, { exercise: style })}
          />
          <Checkbox label="Pays cash" checked={cash} onChange={(pays) => edit(index, { cash: pays })} />
          <IconButton
            icon={X}
            label="Remove this symbol"
            onClick={() => change({ optionSymbols: optionSymbols.filter((_, i) => i !== index) })}
          />
        </Toolbar>
      ))}
      <Toolbar>
        <Button icon={Plus} onClick={() => change({ optionSymbols: [...optionSymbols, added] })}>
          Add an option symbol
        </Button>
      </Toolbar>
    </>
  );
}

function SerialOptions({ draft, change }: FieldsProps): ReactElement {
  return (
    <Toolbar>
      {MONTH_OPTIONS.map(({ value, label }, i) => (
        <SelectField
          key={value}
          label={`${label} option into`}
          options={MONTH_OPTIONS}
          value={MONTH_CODES.charAt(
            underlyingMonth(
              { ...draft, listedMonths: draft.listedMonths || MONTH_CODES },
              { month: toIsoMonth(monthOf(2000, i + 1)) },
            ) % 12,
          )}
          onChange={(future) => change({ serialOptions: { ...draft.serialOptions, [value]: future } })}
        />
      ))}
    </Toolbar>
  );
}

const PROFILE_OPTIONS = [
  { value: null, label: 'Once, as one lot' },
  ...DELIVERY_PROFILES.map((value) => ({ value, label: PROFILE_LABELS[value] })),
];
const CLOCK_OPTIONS = CLOCKS.map((value) => ({ value, label: CLOCK_LABELS[value] }));

function DeliveryFields({ draft: { delivery }, change }: FieldsProps): ReactElement {
  return (
    <>
      <SelectField
        label="Delivers"
        help="For gas and power, the lot size is what flows in one day or hour."
        options={PROFILE_OPTIONS}
        value={delivery?.profile ?? null}
        onChange={(profile) =>
          change({ delivery: profile && { clock: 'europe', cascadeDays: 1, ...delivery, profile } })
        }
      />
      {delivery?.profile === 'base' && (
        <SelectField
          label="Clock"
          options={CLOCK_OPTIONS}
          value={delivery.clock}
          onChange={(clock) => change({ delivery: { ...delivery, clock } })}
        />
      )}
      {delivery && (
        <NumberField
          label="Cascade days"
          help="A quarter, season or year last trades this many business days before its delivery."
          integer
          min={1}
          max={10}
          value={delivery.cascadeDays}
          onChange={(cascadeDays) => change({ delivery: { ...delivery, cascadeDays } })}
        />
      )}
    </>
  );
}

export function ConventionFields({ draft, change }: FieldsProps): ReactElement {
  const { data: markets = [] } = useApi('markets.list', {});
  const others = markets.filter(({ market }) => market.id !== draft.id).map(({ market }) => marketOption(market));
  return (
    <Disclosure summary="Delivery, basis, proxy, swaps and options">
      <Toolbar>
        <DeliveryFields draft={draft} change={change} />
        <SelectField<string | null>
          label="Differential to"
          options={[{ value: null, label: 'None' }, ...others]}
          value={draft.parent}
          onChange={(parent) => change({ parent })}
        />
        <SelectField<string | null>
          label="Proxy"
          help="Its moves fill in this market’s history for VaR, where that is short or has gaps."
          options={[{ value: null, label: 'None chosen' }, ...others]}
          value={draft.proxy}
          onChange={(proxy) => change({ proxy })}
        />
      </Toolbar>
      <Toolbar>
        <SelectField
          label="Swaps settle on"
          options={SETTLEMENT_OPTIONS}
          value={draft.swapSettlement}
          onChange={(swapSettlement) => change({ swapSettlement })}
        />
        <SelectField
          label="Option premium"
          options={MARGINING_OPTIONS}
          value={draft.optionMargining}
          onChange={(optionMargining) => change({ optionMargining })}
        />
        <SelectField<string | null>
          label="Without prices, use"
          help="For a mini contract, the full size."
          options={[{ value: null, label: 'None' }, ...others]}
          value={draft.pricesFrom}
          onChange={(pricesFrom) => change({ pricesFrom })}
        />
      </Toolbar>
      <SerialOptions draft={draft} change={change} />
      <OptionSymbols draft={draft} change={change} />
    </Disclosure>
  );
}
