import { CalendarDays } from 'lucide-react';
import { useId, useRef, useState, type ComponentProps, type ReactElement, type ReactNode } from 'react';
import { isoDate, type IsoDate } from '../../shared/domain/dates.ts';
import { parseTypedAmount, parseTypedNumber } from '../../shared/domain/typed-number.ts';
import { Help } from './buttons.tsx';

export interface Labelled {
  readonly label: string;
  readonly help?: ReactNode;
  /** The label stands beside the control, as in a header, rather than above it. */
  readonly inline?: boolean;
  /** In pixels. */
  readonly width?: number;
  readonly disabled?: boolean;
}

interface FieldProps extends Labelled {
  readonly error?: string;
  readonly children: (id: string) => ReactNode;
}

/** A field's objection hangs from its left edge, or from its right where the frame would cut it off. */
function bringIntoView(bubble: HTMLElement | null): void {
  const frame = bubble?.closest('.dialog-body, .panel, .screen') ?? document.body;
  if (bubble && bubble.getBoundingClientRect().right > frame.getBoundingClientRect().right)
    bubble.classList.add('from-right');
  bubble?.scrollIntoView({ block: 'nearest' });
}

export function Field({ label, help, inline = false, width, error, children }: FieldProps): ReactElement {
  const id = useId();
  return (
    <div className={inline ? 'field inline' : 'field'}>
      <div className="field-label">
        <label htmlFor={id} id={`${id}-label`}>
          {label}
        </label>
        {help && <Help about="this setting">{help}</Help>}
      </div>
      <div className="field-control" style={{ width }}>
        {children(id)}
        {error && (
          <div key={error} ref={bringIntoView} className="field-error" role="alert">
            {error}
          </div>
        )}
      </div>
    </div>
  );
}

interface TextFieldProps extends Labelled {
  readonly value: string;
  readonly onChange: (value: string) => void;
  readonly placeholder?: string;
}

export function TextField({ value, onChange, placeholder, ...field }: TextFieldProps): ReactElement {
  return (
    <Field {...field}>
      {(id) => (
        <input
          {...{ id, value, placeholder }}
          disabled={field.disabled}
          onChange={(event) => onChange(event.target.value)}
        />
      )}
    </Field>
  );
}

interface Draft {
  readonly input: ComponentProps<'input'>;
  readonly error?: string;
}

/**
 * Text that is committed on Enter or on leaving the field, so that half-typed values cost nothing. Text that `commit`
 * objects to stays, with the objection, and stops a form from being sent.
 */
function useDraft(committed: string, commit: (text: string) => string | undefined): Draft {
  const [draft, setDraft] = useState<{ text: string; error?: string }>();
  function finish(input: HTMLInputElement): void {
    if (!draft) return;
    const error = commit(draft.text.trim());
    input.setCustomValidity(error ?? '');
    setDraft(error === undefined ? undefined : { ...draft, error });
  }
  return {
    error: draft?.error,
    input: {
      value: draft?.text ?? committed,
      'aria-invalid': draft?.error !== undefined,
      autoComplete: 'off',
      onChange: (event) => setDraft({ text: event.target.value }),
      onBlur: (event) => finish(event.currentTarget),
      onKeyDown: (event) => event.key === 'Enter' && finish(event.currentTarget),
    },
  };
}

/** With `onClear` the field may be left empty, and `placeholder` says what that means. */
interface Optional<T> {
  readonly value: T | null | undefined;
  readonly onChange: (value: T) => void;
  readonly onClear?: () => void;
  readonly placeholder?: string;
}

interface NumberFieldProps extends Labelled, Optional<number> {
  /** The value is a fraction, shown and typed as per cent. So are `min` and `max`. */
  readonly percent?: boolean;
  readonly integer?: boolean;
  readonly min?: number;
  readonly max?: number;
  readonly unit?: string;
}

/** Separators from five digits on: a limit of 1,500,000 needs them, and a year does not. */
const typedText = (number: number): string =>
  number.toLocaleString('en-US', { maximumSignificantDigits: 12, useGrouping: Math.abs(number) >= 10_000 });

export function NumberField(props: NumberFieldProps): ReactElement {
  const { value, onChange, onClear, placeholder, percent, integer, min = -Infinity, max = Infinity, ...field } = props;
  const unit = percent ? '%' : field.unit;
  const rounded = (number: number): number => Number(number.toPrecision(12));
  const shown = (number: number): string => typedText(percent ? 100 * number : number);
  const { input, error } = useDraft(value === null || value === undefined ? '' : shown(value), (text) => {
    if (text === '' && onClear) {
      onClear();
      return undefined;
    }
    const typed = percent ? parseTypedNumber(text.replace(/%$/, '')) : parseTypedAmount(text);
    if (typed === undefined || (integer && !Number.isInteger(typed)))
      return `Enter a ${integer ? 'whole ' : ''}number.`;
    const number = percent ? rounded(typed / 100) : typed;
    if (number < min) return `Enter at least ${shown(min)}.`;
    if (number > max) return `Enter at most ${shown(max)}.`;
    onChange(number);
    return undefined;
  });
  return (
    <Field width={104} {...field} error={error}>
      {(id) => (
        <>
          <input
            id={id}
            className="numeric"
            inputMode="decimal"
            required={!onClear}
            placeholder={placeholder}
            disabled={field.disabled}
            {...input}
          />
          {unit && <span className="field-unit">{unit}</span>}
        </>
      )}
    </Field>
  );
}

/** A date typed as `2024-06-28`, the same in every locale, or picked from the calendar. */
export function DateField({
  value,
  onChange,
  onClear,
  placeholder = 'YYYY-MM-DD',
  ...field
}: Labelled & Optional<IsoDate>): ReactElement {
  const picker = useRef<HTMLInputElement>(null);
  function commit(text: string): string | undefined {
    if (text === '' && onClear) onClear();
    else if (isoDate.safeParse(text).success) onChange(text);
    else return 'Enter a date such as 2024-06-28.';
    return undefined;
  }
  const { input, error } = useDraft(value ?? '', commit);
  return (
    <Field width={128} {...field} error={error}>
      {(id) => (
        <>
          <input id={id} placeholder={placeholder} disabled={field.disabled} {...input} />
          <input
            ref={picker}
            type="date"
            className="picker"
            aria-hidden
            tabIndex={-1}
            value={value ?? ''}
            onChange={(event) => commit(event.target.value)}
          />
          <button
            type="button"
            className="field-unit"
            aria-label="Calendar"
            tabIndex={-1}
            disabled={field.disabled}
            onClick={() => picker.current?.showPicker()}
          >
            <CalendarDays />
          </button>
        </>
      )}
    </Field>
  );
}
