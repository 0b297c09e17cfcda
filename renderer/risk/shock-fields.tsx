import type { ReactElement } from 'react';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { monthLabel } from '../../shared/domain/months.ts';
import type { MarketShock, StressOf } from '../../shared/domain/risk/stress.ts';
import { Segmented, SelectField, type Option } from '../components/choices.tsx';
import { DateField, NumberField } from '../components/fields.tsx';
import { Toolbar } from '../components/layout.tsx';
import { useContractOptions } from './contract-choice.ts';

/** The fields of every kind of test, so that nothing typed is lost on looking at another kind. */
export interface ShockDraft extends Omit<StressOf<'curve'>, 'kind'>, Pick<StressOf<'contracts'>, 'changes'> {
  readonly kind: MarketShock['kind'];
  readonly from?: IsoDate;
  readonly to?: IsoDate;
}

export const BLANK_SHOCK: ShockDraft = {
  kind: 'curve',
  unit: 'percent',
  level: 0,
  slope: 0,
  curvature: 0,
  volatility: 0,
  changes: [],
};

export const SHOCK_KINDS: readonly Option<MarketShock['kind']>[] = [
  { value: 'curve', label: 'Curve' },
  { value: 'contracts', label: 'Contracts' },
  { value: 'flip', label: 'Flip' },
  { value: 'replay', label: 'Replay' },
];

const EXPLANATIONS: Readonly<Record<MarketShock['kind'], string>> = {
  curve:
    'Each price moves by the level, plus the slope for each year to delivery, plus the curvature for each year squared.',
  contracts: 'Only the contracts you add move. Clear a change to take its contract out.',
  flip: 'The curve is mirrored about its one-year price: backwardation becomes contango, and contango backwardation.',
  replay:
    'Each price and volatility moves as the one with its time to run did between the two dates. For all markets, so do interest and exchange rates.',
};

const UNITS: readonly Option<ShockDraft['unit']>[] = [
  { value: 'percent', label: 'Per cent' },
  { value: 'price', label: 'Price' },
];

interface Props {
  readonly draft: ShockDraft;
  readonly onChange: (change: Partial<ShockDraft>) => void;
}

function ContractFields({ draft: { market, changes, unit }, onChange }: Props): ReactElement {
  const unused = useContractOptions(market).filter(({ value }) => !changes.some(({ month }) => month === value));
  return (
    <>
      {changes.map(({ month, change }) => (
        <NumberField
          key={month}
          label={monthLabel(month)}
          unit={unit === 'percent' ? '%' : undefined}
          value={change}
          onChange={(typed) =>
            onChange({ changes: changes.map((one) => (one.month === month ? { month, change: typed } : one)) })
          }
          onClear={() => onChange({ changes: changes.filter((one) => one.month !== month) })}
        />
      ))}
      <SelectField
        label="Add a contract"
        options={unused}
        value=""
        onChange={(month) => onChange({ changes: [...changes, { month, change: 0 }] })}
      />
    </>
  );
}

const FACTORS = [
  ['level', 'Level'],
  ['slope', 'Slope'],
  ['curvature', 'Curvature'],
] as const;

export function ShockFields({ draft, onChange }: Props): ReactElement {
  const { kind, unit } = draft;
  return (
    <>
      <Toolbar>
        {(kind === 'curve' || kind === 'contracts') && (
          <Segmented
            label="Changes in"
            options={UNITS}
            value={unit}
            onChange={(chosen) => onChange({ unit: chosen })}
          />
        )}
        {kind === 'curve' &&
          FACTORS.map(([factor, label]) => (
            <NumberField
              key={factor}
              label={label}
              unit={unit === 'percent' ? '%' : undefined}
              value={draft[factor]}
              onChange={(value) => onChange({ [factor]: value })}
            />
          ))}
        {kind === 'contracts' && <ContractFields draft={draft} onChange={onChange} />}
        {kind === 'replay' && (
          <>
            <DateField label="From" value={draft.from} onChange={(from) => onChange({ from })} />
            <DateField label="To" value={draft.to} onChange={(to) => onChange({ to })} />
          </>
        )}
      </Toolbar>
      <p className="muted">{EXPLANATIONS[kind]}</p>
    </>
  );
}
