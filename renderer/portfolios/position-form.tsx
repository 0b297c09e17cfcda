import type { ReactElement, ReactNode } from 'react';
import { priceUnit } from '../../shared/domain/market.ts';
import {
  FIELD_LABELS,
  INSTRUMENT_SHEETS,
  onSide,
  sideOf,
  SIDES,
  TYPED_NAMES,
  typeNamed,
  usesField,
} from '../../shared/domain/portfolios/fields.ts';
import type { Field, PositionText } from '../../shared/domain/portfolios/fields.ts';
import { MARGININGS, SETTLEMENTS } from '../../shared/domain/specifications.ts';
import { lotText } from '../../shared/views/markets/words.ts';
import { useApi } from '../api/hooks.ts';
import { Segmented, SelectField, type Option } from '../components/choices.tsx';
import { TextField } from '../components/fields.tsx';
import { Toolbar } from '../components/layout.tsx';
import { summaryOption } from '../components/markets.tsx';

interface FormProps {
  readonly text: PositionText;
  readonly onChange: (text: PositionText) => void;
}

const CONVENTIONS: readonly Field[] = ['index', 'settlesOn', 'margining', 'exercisesInto'];

const optionsOf = <T extends string>(values: readonly T[]): Option<T>[] =>
  values.map((value) => ({ value, label: value }));

/** One choice sets both where the volatility comes from and its model. */
function VolatilitySource({ text, onChange }: FormProps): ReactElement {
  const saved = useApi('models.list', text.market ? { market: text.market } : null).data ?? [];
  const options = [
    { value: 'lognormal', label: 'Black-76 (lognormal)' },
    { value: 'normal', label: 'Bachelier (normal)' },
    ...saved.map(({ id, title }) => ({ value: `calibration ${id}`, label: `${title} (calibration ${id})` })),
  ];
  const isCalibrated = (value = ''): boolean => value.startsWith('calibration');
  function choose(value: string): void {
    if (isCalibrated(value)) onChange({ ...text, volatility: value, model: '' });
    else onChange({ ...text, model: value, volatility: isCalibrated(text.volatility) ? '' : text.volatility });
  }
  const value = isCalibrated(text.volatility) ? text.volatility : text.model === 'normal' ? 'normal' : 'lognormal';
  return <SelectField label="Model" width={200} options={options} value={value ?? ''} onChange={choose} />;
}

/** The fields that the chosen type of position uses, as text. */
export function PositionForm({ text, onChange }: FormProps): ReactElement {
  const markets = useApi('markets.list', {}).data ?? [];
  const market = markets.find((summary) => summary.market.id === text.market)?.market;
  const type = typeNamed(text.type) ?? 'future';
  const isOption = usesField(type, 'strike');
  const unit = market ? ` (${priceUnit(market)})` : '';
  const set = (field: Field) => (value: string) => onChange({ ...text, [field]: value });

  function input(field: Field, placeholder = '', { width = 130, suffix = '', help = '' } = {}): ReactNode {
    const label = FIELD_LABELS[field] + suffix;
    return (
      usesField(type, field) && (
        <TextField value={text[field] ?? ''} onChange={set(field)} {...{ label, placeholder, width, help }} />
      )
    );
  }

  function choice(field: Field, values: readonly string[]): ReactNode {
    const options = [{ value: '', label: 'As usual' }, ...optionsOf(values)];
    return (
      usesField(type, field) && (
        <SelectField
          label={FIELD_LABELS[field]}
          width={150}
          options={options}
          value={text[field] ?? ''}
          onChange={set(field)}
        />
      )
    );
  }

  const marketOptions = [...markets].sort((a, b) => Number(!a.prices) - Number(!b.prices)).map(summaryOption);
  const units = [
    { value: 'lots', label: market?.delivery ? `lots (${lotText(market)})` : 'lots' },
    { value: 'units', label: market?.unit ?? 'units' },
  ];
  return (
    <>
      <Toolbar>
        <SelectField
          label="Market"
          width={200}
          options={marketOptions}
          value={text.market ?? ''}
          onChange={set('market')}
        />
        <SelectField
          label="Type"
          width={130}
          options={optionsOf(type === 'curve-derivative' ? INSTRUMENT_SHEETS[type].names : TYPED_NAMES)}
          value={text.type ?? ''}
          onChange={set('type')}
        />
        {input('contract', INSTRUMENT_SHEETS[type].examples, {
          width: 370,
          help: `For example ${INSTRUMENT_SHEETS[type].examples}.`,
        })}
      </Toolbar>
      <Toolbar>
        <Segmented
          label="Side"
          options={optionsOf(SIDES)}
          value={sideOf(text.quantity)}
          onChange={(side) => set('quantity')(onSide(side, text.quantity))}
        />
        {input('quantity', '', { width: 92, help: 'Negative for short. For a strip, the quantity of each month.' })}
        <SelectField label="Unit" width={96} options={units} value={text.unit ?? 'lots'} onChange={set('unit')} />
        {input('strike', '', { suffix: unit, width: 179 })}
        {input('tradePrice', isOption ? 'Premium paid' : 'At the market', { suffix: unit, width: 179 })}
      </Toolbar>
      {isOption && (
        <Toolbar>
          <VolatilitySource {...{ text, onChange }} />
          {input('volatility', 'Implied', {
            width: 100,
            help: 'As in 35%, or in price units a year under Bachelier. Left empty, it is implied from the premium.',
          })}
          {input('secondVolatility', 'As the first', { width: 90, help: 'Of the leg that is sold.' })}
          {input('correlation', '', { width: 80 })}
          {input('expiry', 'As listed', { width: 104 })}
          {input('premium', 'As traded', {
            width: 88,
            help: 'Today’s premium, to imply the volatility from in place of the trade price.',
          })}
        </Toolbar>
      )}
      {CONVENTIONS.some((field) => usesField(type, field)) && (
        <Toolbar>
          {input('index', 'Fixed price', {
            width: 179,
            help: 'A market such as CL. The trade price is then the differential to it.',
          })}
          {choice('settlesOn', SETTLEMENTS)}
          {choice('margining', MARGININGS)}
          {input('exercisesInto', 'As listed', { help: 'The month of the future, or cash.' })}
        </Toolbar>
      )}
      <Toolbar>
        {input('book', '', { width: 200 })}
        {input('tradeDate', 'YYYY-MM-DD')}
        {input('tags', 'hedge, winter', { width: 179 })}
        {input('reference', '', { width: 179 })}
      </Toolbar>
    </>
  );
}
