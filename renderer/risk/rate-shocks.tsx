import type { ReactElement } from 'react';
import { CURRENCIES } from '../../shared/domain/rates.ts';
import type { StressTest } from '../../shared/domain/risk/stress.ts';
import { SelectField } from '../components/choices.tsx';
import { NumberField } from '../components/fields.tsx';
import { Toolbar } from '../components/layout.tsx';

export type RateShocks = Required<Pick<StressTest, 'rates' | 'currencies'>>;

interface Props {
  readonly shocks: RateShocks;
  readonly onChange: (shocks: RateShocks) => void;
}

const EVERY_CURRENCY = 'All';
const FIRST = ['USD', 'EUR', 'GBP'];
const CODES = [...new Set([...FIRST, ...CURRENCIES])];

const unused = (codes: readonly string[], used: readonly { currency?: string }[]): { value: string; label: string }[] =>
  codes
    .filter((code) => !used.some(({ currency = EVERY_CURRENCY }) => currency === code))
    .map((value) => ({ value, label: value }));

/** Shifts of interest rates and of exchange rates. Clearing a number takes its shock out. */
export function RateShockFields({ shocks, onChange }: Props): ReactElement {
  const { rates, currencies } = shocks;
  return (
    <Toolbar>
      {rates.map((rise) => (
        <NumberField
          key={rise.currency ?? EVERY_CURRENCY}
          label={`${rise.currency ?? EVERY_CURRENCY} rates`}
          unit="bp"
          value={rise.basisPoints}
          onChange={(basisPoints) =>
            onChange({ ...shocks, rates: rates.map((one) => (one === rise ? { ...one, basisPoints } : one)) })
          }
          onClear={() => onChange({ ...shocks, rates: rates.filter((one) => one !== rise) })}
        />
      ))}
      <SelectField
        label="Shift interest rates"
        options={unused([EVERY_CURRENCY, ...CODES], rates)}
        value=""
        onChange={(code) =>
          onChange({
            ...shocks,
            rates: [...rates, { currency: code === EVERY_CURRENCY ? undefined : code, basisPoints: 100 }],
          })
        }
      />
      {currencies.map((move) => (
        <NumberField
          key={move.currency}
          label={move.currency}
          help="What it gains against every other currency."
          unit="%"
          value={move.change}
          onChange={(change) =>
            onChange({ ...shocks, currencies: currencies.map((one) => (one === move ? { ...one, change } : one)) })
          }
          onClear={() => onChange({ ...shocks, currencies: currencies.filter((one) => one !== move) })}
        />
      ))}
      <SelectField
        label="Move a currency"
        options={unused(CODES, currencies)}
        value=""
        onChange={(currency) => onChange({ ...shocks, currencies: [...currencies, { currency, change: -10 }] })}
      />
    </Toolbar>
  );
}
