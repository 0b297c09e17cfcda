import { useState, type ReactElement } from 'react';
import type { BacktestSettings } from '../../shared/domain/backtests/settings.ts';
import { SCHEME_IDS, SCHEMES } from '../../shared/domain/schemes.ts';
import { Button } from '../components/buttons.tsx';
import { Chips, Segmented } from '../components/choices.tsx';
import { useDesk } from '../components/desk.ts';
import { DateField, NumberField } from '../components/fields.tsx';
import { Toolbar } from '../components/layout.tsx';
import { SchemeSettingsFields } from '../risk/scheme-settings-fields.tsx';

interface Props {
  readonly settings: BacktestSettings;
  readonly markets: readonly string[];
  readonly onChange: (settings: BacktestSettings) => void;
}

const SCHEME_OPTIONS = SCHEME_IDS.map((id) => ({ value: id, label: id }));
const ROLL_OPTIONS = [
  { value: false, label: 'Fixed' },
  { value: true, label: 'Rolled' },
];
const SCHEME_HELP = SCHEME_IDS.map((id) => (
  <div key={id}>
    <strong>{id}</strong>: {SCHEMES[id].description}
  </div>
));

export function SettingsBar({ settings, markets, onChange }: Props): ReactElement {
  const { asOf } = useDesk();
  const [isOpen, setOpen] = useState(false);
  const change = (changed: Partial<BacktestSettings>): void => onChange({ ...settings, ...changed });
  const isCalibrated = settings.schemes.some((id) => SCHEMES[id].calibrated);
  const showsMore = isOpen || isCalibrated;
  return (
    <>
      <Toolbar>
        <Chips
          label="Schemes"
          help={SCHEME_HELP}
          options={SCHEME_OPTIONS}
          value={settings.schemes}
          onChange={(schemes) => change({ schemes: [...schemes] })}
        />
        <Segmented
          label="Positions"
          help="Today’s positions are tested on past dates. Fixed, they keep their contracts, and are tested only while those were quoted. Rolled, the book is the same trade on every date: a seasonal pair stays on its months, and the rest on their ranks."
          options={ROLL_OPTIONS}
          value={settings.rolled ?? false}
          onChange={(rolled) => change({ rolled: rolled || undefined })}
        />
        <DateField
          label="First as-of date"
          placeholder="Earliest"
          value={settings.from}
          onChange={(from) => change({ from })}
          onClear={() => change({ from: undefined })}
        />
        <DateField
          label="Last as-of date"
          placeholder={asOf ?? 'Latest'}
          value={settings.to}
          onChange={(to) => change({ to })}
          onClear={() => change({ to: undefined })}
        />
        <Button
          kind="quiet"
          aria-label="More settings"
          aria-expanded={showsMore}
          disabled={isCalibrated}
          onClick={() => setOpen(!isOpen)}
        >
          More
        </Button>
      </Toolbar>
      {showsMore && (
        <Toolbar>
          <SchemeSettingsFields
            schemes={settings.schemes}
            settings={settings}
            calibratedMarkets={isCalibrated ? markets : []}
            onChange={change}
          />
          {isCalibrated && (
            <NumberField
              label="Recalibrate every"
              help="The model is fitted afresh this often, each time to past prices only."
              unit="days"
              integer
              min={1}
              max={5000}
              value={settings.recalibrateEvery}
              onChange={(recalibrateEvery) => change({ recalibrateEvery })}
            />
          )}
        </Toolbar>
      )}
    </>
  );
}
