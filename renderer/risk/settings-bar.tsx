import type { ReactElement } from 'react';
import type { RiskSettings } from '../../shared/domain/risk/settings.ts';
import { SCHEME_IDS, SCHEMES } from '../../shared/domain/schemes.ts';
import { SelectField } from '../components/choices.tsx';
import { NumberField } from '../components/fields.tsx';
import { Toolbar } from '../components/layout.tsx';
import { SchemeSettingsFields } from './scheme-settings-fields.tsx';

const SCHEME_OPTIONS = SCHEME_IDS.map((id) => ({ value: id, label: `${id} · ${SCHEMES[id].name}` }));

interface Props {
  readonly settings: RiskSettings;
  readonly markets: readonly string[];
  readonly onChange: (settings: RiskSettings) => void;
}

export function SettingsBar({ settings, markets, onChange }: Props): ReactElement {
  const change = (changed: Partial<RiskSettings>): void => onChange({ ...settings, ...changed });
  const { description, calibrated } = SCHEMES[settings.scheme];
  return (
    <Toolbar>
      <SelectField
        label="Scheme"
        help={description}
        width={300}
        options={SCHEME_OPTIONS}
        value={settings.scheme}
        onChange={(scheme) => change({ scheme })}
      />
      <NumberField
        label="Level"
        percent
        min={0.5}
        max={0.9999}
        width={76}
        value={settings.level}
        onChange={(level) => change({ level })}
      />
      <SchemeSettingsFields
        schemes={[settings.scheme]}
        settings={settings}
        onChange={change}
        calibratedMarkets={calibrated ? markets : []}
      />
    </Toolbar>
  );
}
