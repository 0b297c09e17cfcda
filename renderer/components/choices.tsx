import { Check } from 'lucide-react';
import { ToggleGroup } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { Field, type Labelled } from './fields.tsx';

export interface Option<T> {
  readonly value: T;
  readonly label: string;
}

interface ChoiceProps<T, Value = T> extends Labelled {
  readonly options: readonly Option<T>[];
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

export function SelectField<T>({ options, value, onChange, ...field }: ChoiceProps<T>): ReactElement {
  const chosen = options.findIndex((option) => option.value === value);
  const choose = (option?: Option<T>): void => option && onChange(option.value);
  return (
    <Field {...field}>
      {(id) => (
        <select
          id={id}
          value={chosen}
          disabled={field.disabled}
          onChange={(event) => choose(options[Number(event.target.value)])}
        >
          {chosen < 0 && <option value={-1}>{options.length > 0 ? 'Choose…' : 'None'}</option>}
          {options.map((option, index) => (
            <option key={index} value={index}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

/** One of a few options, all in view. */
export function Segmented<T>({ options, value, onChange, ...field }: ChoiceProps<T>): ReactElement {
  const choose = (option?: Option<T>): void => option && onChange(option.value);
  return (
    <Field {...field}>
      {(id) => (
        <ToggleGroup.Root
          type="single"
          className="segmented"
          aria-labelledby={`${id}-label`}
          disabled={field.disabled}
          value={options.find((option) => option.value === value)?.label ?? ''}
          onValueChange={(label) => choose(options.find((option) => option.label === label))}
        >
          {options.map(({ label }) => (
            <ToggleGroup.Item key={label} value={label}>
              {label}
            </ToggleGroup.Item>
          ))}
        </ToggleGroup.Root>
      )}
    </Field>
  );
}

/** Any number of the options, given back in the options' order. */
export function Chips<T>({ options, value, onChange, ...field }: ChoiceProps<T, readonly T[]>): ReactElement {
  return (
    <Field {...field}>
      {(id) => (
        <ToggleGroup.Root
          type="multiple"
          className="chips"
          aria-labelledby={`${id}-label`}
          disabled={field.disabled}
          value={options.filter((option) => value.includes(option.value)).map((option) => option.label)}
          onValueChange={(labels) =>
            onChange(options.filter(({ label }) => labels.includes(label)).map((option) => option.value))
          }
        >
          {options.map(({ label }) => (
            <ToggleGroup.Item key={label} value={label}>
              <Check />
              {label}
            </ToggleGroup.Item>
          ))}
        </ToggleGroup.Root>
      )}
    </Field>
  );
}

interface CheckboxProps {
  readonly label: ReactNode;
  readonly checked: boolean;
  readonly onChange: (checked: boolean) => void;
  readonly disabled?: boolean;
}

export function Checkbox({ label, checked, onChange, disabled }: CheckboxProps): ReactElement {
  return (
    <label className="checkbox">
      <input
        type="checkbox"
        checked={checked}
        disabled={disabled}
        onChange={(event) => onChange(event.target.checked)}
      />
      {label}
    </label>
  );
}
