import type { ReactElement } from 'react';
import type { ImportOptions } from '../../shared/domain/imports/options.ts';
import type { ImportPreview } from '../../shared/domain/imports/report.ts';
import { CURRENCIES } from '../../shared/domain/rates.ts';
import { Checkbox, Chips, SelectField, type Option } from '../components/choices.tsx';
import { DateField, TextField } from '../components/fields.tsx';
import { Disclosure } from '../components/layout.tsx';
import { EncodingField } from './encoding-field.tsx';
import { MarketChoice, ProductChoice } from './market-choice.tsx';

export interface ChoicesProps {
  readonly preview: ImportPreview | undefined;
  readonly options: ImportOptions;
  readonly onChange: (changes: ImportOptions) => void;
}

const LABELS = {
  units: { major: 'Whole currency', cents: 'Cents' },
  rateUnits: { percent: 'Per cent: 5', fraction: 'Fractions: 0.05' },
  dateOrder: { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' },
  decimalMark: { point: 'Point: 1,234.5', comma: 'Comma: 1.234,5' },
  dateSystem: { 1900: '1900', 1904: '1904' },
  contents: {
    prices: 'Prices',
    rates: 'Interest rates',
    volatility: 'Volatilities',
    'exchange-rates': 'Exchange rates',
  },
  yields: { zero: 'Zero rates', par: 'Par yields' },
  exercise: { american: 'American', european: 'European' },
} satisfies { [Key in keyof ImportOptions]: Record<Extract<ImportOptions[Key], string>, string> };

interface GuessProps extends Omit<ChoicesProps, 'preview'> {
  readonly label: string;
  readonly of: keyof typeof LABELS;
  /** What the import worked out for itself. */
  readonly found?: string;
}

/** A choice that is left to the import until the user makes it. */
function Guess({ label, of, found, options, onChange }: GuessProps): ReactElement {
  const given = Object.entries<string>(LABELS[of]).map(([value, text]) => ({ value, label: text }));
  const foundLabel = options[of] ? undefined : given.find(({ value }) => value === found)?.label;
  const all: Option<string | undefined>[] = [
    { value: undefined, label: foundLabel ? `${foundLabel} (as found)` : 'As found' },
    ...given,
  ];
  return (
    <SelectField label={label} options={all} value={options[of]} onChange={(value) => onChange({ [of]: value })} />
  );
}

const CURRENCY_OPTIONS = [undefined, ...CURRENCIES].map((value) => ({ value, label: value ?? 'As found' }));

const RANK_READINGS = [
  { value: undefined, label: 'Nearby contracts' },
  { value: true, label: 'Months to delivery' },
];

/** Each guess that the import makes, as a field that overrules it. A field shows only where it can matter. */
export function Choices(props: ChoicesProps): ReactElement {
  const { preview, options, onChange } = props;
  const matters = (choice: keyof ImportOptions): boolean =>
    options[choice] !== undefined ||
    preview?.problem?.topic === choice ||
    (preview?.relevant.includes(choice) ?? false);
  const markets = preview?.report?.markets ?? [];
  const hasNoPrices = !!preview?.report && markets.length === 0;
  const hasOnlyRates = hasNoPrices && preview.report.surfaces.length === 0;
  const sheets = preview?.sheets ?? [];
  return (
    <>
      {!hasOnlyRates && <MarketChoice {...props} />}
      <ProductChoice {...props} />
      {(sheets.length > 1 || options.sheets) && (
        <Chips
          label="Sheets"
          options={[...new Set(sheets.map(({ name }) => name))].map((name) => ({ value: name, label: name }))}
          value={options.sheets ?? sheets.filter(({ chosen }) => chosen).map(({ name }) => name)}
          onChange={(names) => onChange({ sheets: [...names] })}
        />
      )}
      {!hasNoPrices && (markets.length <= 1 || options.units) && (
        <Guess label="Prices are in" of="units" found={markets[0]?.fileUnits} {...props} />
      )}
      {matters('rateUnits') && <Guess label="Values are in" of="rateUnits" {...props} />}
      {matters('yields') && <Guess label="Rates are" of="yields" {...props} />}
      {matters('exercise') && <Guess label="Options are" of="exercise" {...props} />}
      {matters('currency') && (
        <SelectField
          label="Currency"
          help="That of the interest rates, or the one that the exchange rates are for one unit of."
          options={CURRENCY_OPTIONS}
          value={options.currency}
          onChange={(currency) => onChange({ currency })}
        />
      )}
      {matters('date') && (
        <DateField
          label="Trading day"
          value={options.date}
          onChange={(date) => onChange({ date })}
          onClear={() => onChange({ date: undefined })}
        />
      )}
      {matters('contract') && (
        <TextField
          label="Contract or nearby"
          help="For a file with one series: CLZ24, Dec 24, or a nearby's rank such as 2."
          placeholder="As found"
          value={options.contract ?? ''}
          onChange={(text) => onChange({ contract: text.trim() ? text : undefined })}
        />
      )}
      {matters('constantMaturity') && (
        <SelectField
          label="Numbered series are"
          help="A nearby rolls from contract to contract. A constant maturity is always the same time from delivery."
          options={RANK_READINGS}
          value={options.constantMaturity}
          onChange={(constantMaturity) => onChange({ constantMaturity })}
        />
      )}
      <Guess label="Dates" of="dateOrder" found={preview?.spelling.dateOrder} {...props} />
      <EncodingField
        guessed={preview?.guessedEncoding}
        value={options.encoding}
        onChange={(encoding) => onChange({ encoding })}
      />
      {(options.skipBadRows !== undefined || preview?.problem?.skippable) && (
        <Checkbox
          label="Skip bad rows"
          checked={options.skipBadRows ?? false}
          onChange={(skipBadRows) => onChange({ skipBadRows })}
        />
      )}
      <Disclosure summary="More">
        <Guess label="Decimal mark" of="decimalMark" found={preview?.spelling.decimalMark} {...props} />
        <Guess label="Excel serials count from" of="dateSystem" {...props} />
        <Guess label="Columns such as 3M hold" of="contents" {...props} />
      </Disclosure>
    </>
  );
}
