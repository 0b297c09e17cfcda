import type { ReactElement } from 'react';
import type { Problem } from '../../shared/domain/errors.ts';
import { DEFAULT_WINDOW, QUADRATIC_MODELS } from '../../shared/domain/pricer/quote.ts';
import { simulation as simulationSchema, type FactorVolatilities } from '../../shared/domain/pricer/trade.ts';
import { VOLATILITY_LABELS } from '../../shared/views/pricer/tables.ts';
import { useApi } from '../api/hooks.ts';
import { SelectField } from '../components/choices.tsx';
import { NumberField } from '../components/fields.tsx';
import { Panel, Toolbar } from '../components/layout.tsx';
import type { FormProps } from './trade-form.tsx';

const WIDTH = 128;
const VOLATILITY = { min: 0 };
const CORRELATION = { min: -1, max: 1 };
const TYPED_FIELDS = [
  { name: 'level', ...VOLATILITY },
  { name: 'levelSlope', ...CORRELATION },
  { name: 'slope', ...VOLATILITY },
  { name: 'levelCurvature', ...CORRELATION },
  { name: 'curvature', ...VOLATILITY },
  { name: 'slopeCurvature', ...CORRELATION },
] as const;

const NO_VOLATILITIES = { level: 0, slope: 0, curvature: 0, levelSlope: 0, levelCurvature: 0, slopeCurvature: 0 };

/** Typing starts from the figures in use, without their last digits. */
function rounded(values: FactorVolatilities): FactorVolatilities {
  return TYPED_FIELDS.reduce((all, { name }) => ({ ...all, [name]: Number(values[name].toPrecision(4)) }), values);
}

export function ModelForm({
  ticket,
  change,
  market,
  quote,
  problem,
}: FormProps & { readonly problem: Problem | undefined }): ReactElement {
  const { volatilities, simulation } = ticket;
  // Too many paths give no quote, and the field that mends it has to stay.
  const isSimulated = quote ? quote.simulation !== null : problem?.code === 'too-large';
  const saved = useApi('models.list', { market }).data ?? [];
  const sources = [
    { value: 'history', label: 'The market’s history' } as const,
    ...saved
      .filter(({ result }) => QUADRATIC_MODELS.includes(result.settings.model))
      .map(({ id, asOf, result }) => ({ value: id, label: `${id}: ${result.modelName}, to ${asOf}` })),
    { value: 'typed', label: 'Typed in' } as const,
  ];

  function choose(source: (typeof sources)[number]['value']): void {
    if (source === 'history') change({ volatilities: { kind: source, window: DEFAULT_WINDOW } });
    else if (source === 'typed')
      change({ volatilities: { kind: source, values: rounded(quote?.volatilities ?? NO_VOLATILITIES) } });
    else change({ volatilities: { kind: 'calibration', id: source } });
  }

  return (
    <Panel
      title="Quadratic model"
      help="The level, slope and curvature of the curve move with correlated normal noise, in price units a year."
    >
      <SelectField
        label="Volatilities from"
        help="Calibrate the quadratic or the residual model under Models, and it is listed here."
        options={sources}
        value={volatilities.kind === 'calibration' ? volatilities.id : volatilities.kind}
        onChange={choose}
      />
      <Toolbar>
        {volatilities.kind === 'history' && (
          <NumberField
            label="Window"
            unit="days"
            integer
            min={20}
            width={WIDTH}
            value={volatilities.window}
            onChange={(window) => change({ volatilities: { ...volatilities, window } })}
          />
        )}
        {volatilities.kind === 'typed' &&
          TYPED_FIELDS.map(({ name, ...field }) => (
            <NumberField
              key={name}
              label={VOLATILITY_LABELS[name]}
              {...field}
              width={WIDTH}
              value={volatilities.values[name]}
              onChange={(value) =>
                change({ volatilities: { ...volatilities, values: { ...volatilities.values, [name]: value } } })
              }
            />
          ))}
        <NumberField
          label="Interest rate"
          help="The workspace’s rates if left empty."
          percent
          width={WIDTH}
          value={ticket.rate}
          placeholder={quote && (100 * quote.rate).toFixed(2)}
          onChange={(rate) => change({ rate })}
          onClear={() => change({ rate: undefined })}
        />
      </Toolbar>
      {isSimulated && (
        <Toolbar>
          {(['paths', 'seed'] as const).map((name) => (
            <NumberField
              key={name}
              label={name === 'paths' ? 'Paths' : 'Seed'}
              integer
              min={simulationSchema.shape[name].minValue ?? undefined}
              max={simulationSchema.shape[name].maxValue ?? undefined}
              width={WIDTH}
              value={simulation[name]}
              onChange={(value) => change({ simulation: { ...simulation, [name]: value } })}
            />
          ))}
        </Toolbar>
      )}
    </Panel>
  );
}
