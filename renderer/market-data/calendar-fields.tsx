import { Plus, X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { maturityLabel } from '../../shared/domain/maturities.ts';
import { isoMonth } from '../../shared/domain/months.ts';
import { HOLIDAY_CALENDARS, OPTION_RULES } from '../../shared/domain/specifications.ts';
import type { ExpiryRule, Specification } from '../../shared/domain/specifications.ts';
import { dayText, HOLIDAY_LABELS, monthText, OPTION_RULE_LABELS } from '../../shared/views/markets/words.ts';
import { Button, IconButton } from '../components/buttons.tsx';
import { Checkbox, Chips, SelectField } from '../components/choices.tsx';
import { DateField, NumberField, TextField } from '../components/fields.tsx';
import { Disclosure, Toolbar } from '../components/layout.tsx';

export interface FieldsProps {
  readonly draft: Specification;
  readonly change: (fields: Partial<Specification>) => void;
}

const DAYS = Array.from({ length: 28 }, (_, i) => i + 1);
const DAY_OPTIONS = [...DAYS, ...DAYS.map((day) => -day)].map((value) => ({ value, label: dayText(value) }));
const MONTHS_BEFORE_OPTIONS = [0, 1, 2, 3].map((value) => ({ value, label: monthText(value) }));
const HOLIDAY_OPTIONS = HOLIDAY_CALENDARS.map((value) => ({ value, label: HOLIDAY_LABELS[value] }));
const OPTION_RULE_OPTIONS = [
  { value: null, label: 'Given with each position' },
  ...OPTION_RULES.map((value) => ({ value, label: OPTION_RULE_LABELS[value] })),
];
const END_OF_MONTH_BEFORE = {
  monthsBefore: 1,
  day: -1,
  businessDaysBefore: 0,
  avoidsYearEnd: false,
  fromClearMonday: false,
};

interface RuleProps {
  readonly rule: ExpiryRule;
  /** Undefined removes it. */
  readonly onChange: (rule: ExpiryRule | undefined) => void;
}

function RuleFields({ rule, onChange }: RuleProps): ReactElement {
  const change = (fields: Partial<ExpiryRule>): void => onChange({ ...rule, ...fields });
  return (
    <Toolbar>
      {rule.from !== null && (
        <TextField
          label="From contract"
          width={96}
          placeholder="YYYY-MM"
          value={rule.from}
          onChange={(from) => change({ from })}
        />
      )}
      <SelectField
        label="Expiry counts from"
        help="If that is no business day, the count starts from the business day before it."
        options={DAY_OPTIONS}
        value={rule.day}
        onChange={(day) => change({ day })}
      />
      <SelectField
        label="Of"
        options={MONTHS_BEFORE_OPTIONS}
        value={rule.monthsBefore}
        onChange={(monthsBefore) => change({ monthsBefore })}
      />
      <NumberField
        label="Business days back"
        integer
        min={0}
        max={20}
        value={rule.businessDaysBefore}
        onChange={(businessDaysBefore) => change({ businessDaysBefore })}
      />
      <Checkbox
        label="Not 24 or 31 Dec"
        checked={rule.avoidsYearEnd}
        onChange={(avoidsYearEnd) => change({ avoidsYearEnd })}
      />
      <Checkbox
        label="Monday"
        checked={rule.fromClearMonday}
        onChange={(fromClearMonday) => change({ fromClearMonday })}
      />
      <IconButton icon={X} label="Remove this rule" onClick={() => onChange(undefined)} />
    </Toolbar>
  );
}

function Exceptions({ draft, change }: FieldsProps): ReactElement {
  const [contract, setContract] = useState('');
  const entries = Object.entries(draft.expiryExceptions).sort();
  function add(date: IsoDate): void {
    change({ expiryExceptions: { ...draft.expiryExceptions, [contract.trim()]: date } });
    setContract('');
  }
  return (
    <Toolbar>
      <TextField label="Contract" width={96} placeholder="YYYY-MM" value={contract} onChange={setContract} />
      <DateField
        label="Add its expiry"
        disabled={!isoMonth.safeParse(contract.trim()).success}
        value={null}
        onChange={add}
        onClear={() => undefined}
      />
      {entries.length > 0 && (
        <Chips
          label="Exceptions (untick to remove)"
          options={entries.map((value) => ({ value, label: `${maturityLabel(value[0])}: ${value[1]}` }))}
          value={entries}
          onChange={(kept) => change({ expiryExceptions: Object.fromEntries(kept) })}
        />
      )}
    </Toolbar>
  );
}

function ExtraHolidays({ draft: { extraHolidays }, change }: FieldsProps): ReactElement {
  const keep = (dates: readonly IsoDate[]): void => change({ extraHolidays: [...new Set(dates)].sort() });
  return (
    <Toolbar>
      <DateField
        label="Add a holiday"
        value={null}
        onChange={(date) => keep([...extraHolidays, date])}
        onClear={() => undefined}
      />
      {extraHolidays.length > 0 && (
        <Chips
          label="Extra holidays (untick to remove)"
          options={extraHolidays.map((value) => ({ value, label: value }))}
          value={extraHolidays}
          onChange={keep}
        />
      )}
    </Toolbar>
  );
}

export function CalendarFields({ draft, change }: FieldsProps): ReactElement {
  const rules = draft.expiryRules;
  // Whichever rule comes first reaches back to the earliest contract.
  const setRules = (next: readonly ExpiryRule[]): void =>
    change({ expiryRules: next.map((rule, i) => (i === 0 ? { ...rule, from: null } : rule)) });
  const replace = (index: number, rule: ExpiryRule | undefined): void =>
    setRules(rules.flatMap((other, i) => (i === index ? (rule ?? []) : other)));
  return (
    <>
      <Toolbar>
        <SelectField
          label="Holidays"
          options={HOLIDAY_OPTIONS}
          value={draft.holidays}
          onChange={(holidays) => change({ holidays })}
        />
        <SelectField
          label="Option expiry"
          options={OPTION_RULE_OPTIONS}
          value={draft.optionRule}
          onChange={(optionRule) => change({ optionRule })}
        />
        <Button
          icon={Plus}
          onClick={() => setRules([...rules, { ...(rules.at(-1) ?? END_OF_MONTH_BEFORE), from: '' }])}
        >
          {rules.length > 0 ? 'Add a later rule' : 'Add an expiry rule'}
        </Button>
      </Toolbar>
      {rules.map((rule, index) => (
        <RuleFields key={index} rule={rule} onChange={(next) => replace(index, next)} />
      ))}
      <Disclosure summary="Dated exceptions and extra holidays">
        <Exceptions draft={draft} change={change} />
        <ExtraHolidays draft={draft} change={change} />
      </Disclosure>
    </>
  );
}
