import type { ReactNode } from 'react';
import { ENCODING_LABELS, ENCODINGS, type Encoding } from '../../shared/domain/imports/spelling.ts';
import { SelectField } from '../components/choices.tsx';

interface EncodingFieldProps {
  /** What the file was taken to be in, if it had to be guessed. */
  readonly guessed: string | null | undefined;
  readonly value: Encoding | undefined;
  readonly onChange: (encoding: Encoding | undefined) => void;
  readonly width?: number;
}

export function EncodingField({ guessed, ...field }: EncodingFieldProps): ReactNode {
  if (!guessed && !field.value) return null;
  const all = ENCODINGS.map((value) => ({ value, label: ENCODING_LABELS[value] }));
  const found = all.find(({ value }) => value === guessed)?.label ?? guessed;
  const options = [{ value: undefined, label: found ? `${found} (as found)` : 'As found' }, ...all];
  return <SelectField label="Encoding" options={options} {...field} />;
}
