import type { ReactElement, ReactNode } from 'react';
import { drawsAtRandom, SCHEMES, type SchemeId, type SchemeSettings } from '../../shared/domain/schemes.ts';
import { useApi } from '../api/hooks.ts';
import { SelectField } from '../components/choices.tsx';
import { NumberField } from '../components/fields.tsx';

interface Props {
  readonly schemes: readonly SchemeId[];
  readonly settings: SchemeSettings;
  readonly onChange: (change: Partial<SchemeSettings>) => void;
  /** The markets that each need a calibration: none, unless a calibrated scheme is chosen. */
  readonly calibratedMarkets: readonly string[];
}

function CalibrationFields({ settings, onChange, calibratedMarkets }: Props): ReactNode {
  const saved = useApi('models.list', calibratedMarkets.length > 0 ? {} : null).data ?? [];
  return calibratedMarkets.map((market) => {
    const options = saved
      .filter(({ markets }) => markets.includes(market))
      .map(({ id, title }) => ({ value: id, label: `${title} (${id})` }));
    const isOwn = (id: number): boolean => options.some(({ value }) => value === id);
    return (
      <SelectField
        key={market}
        label={`${market} calibration`}
        help="Calibrations are made under Models."
        width={200}
        options={options}
        value={settings.calibrations.find(isOwn) ?? 0}
        onChange={(id) => onChange({ calibrations: [...settings.calibrations.filter((other) => !isOwn(other)), id] })}
      />
    );
  });
}

/** The settings that these schemes read, for a `Toolbar`. */
export function SchemeSettingsFields(props: Props): ReactElement {
  const { schemes, settings, onChange } = props;
  return (
    <>
      <NumberField
        label="Horizon"
        help="Trading days ahead. Past one day, scenarios are simulated paths along which positions age."
        unit={settings.horizon === 1 ? 'day' : 'days'}
        integer
        min={1}
        max={250}
        width={84}
        value={settings.horizon}
        onChange={(horizon) => onChange({ horizon })}
      />
      <NumberField
        label="Window"
        help="The daily moves that are read. Left empty, each scheme takes its own number."
        unit="days"
        integer
        min={20}
        max={5000}
        width={96}
        placeholder="Auto"
        value={settings.window}
        onChange={(window) => onChange({ window })}
        onClear={() => onChange({ window: undefined })}
      />
      {drawsAtRandom(schemes, settings.horizon) && (
        <>
          <NumberField
            label="Draws"
            help="Scenarios drawn by the schemes with random shocks, and by every scheme past one day."
            integer
            min={100}
            max={200_000}
            width={76}
            value={settings.draws}
            onChange={(draws) => onChange({ draws })}
          />
          <NumberField
            label="Seed"
            help="The same seed gives the same draws."
            integer
            min={0}
            max={2_147_483_647}
            width={64}
            value={settings.seed}
            onChange={(seed) => onChange({ seed })}
          />
        </>
      )}
      {schemes.includes('FHS') && (
        <NumberField
          label="Volatility floor"
          help="For FHS: the least volatility, as a share of its mean over the window. It keeps VaR from sinking in calm times."
          percent
          min={0}
          max={200}
          width={96}
          placeholder="0"
          value={settings.volatilityFloor}
          onChange={(volatilityFloor) => onChange({ volatilityFloor })}
          onClear={() => onChange({ volatilityFloor: undefined })}
        />
      )}
      {schemes.some((id) => SCHEMES[id].fitsCurve) && (
        <NumberField
          label="Curve offset"
          help="For the quadratic schemes. At 0 the level is the front of the curve; at 1, the curve extrapolated a year back."
          unit="years"
          min={0}
          max={1}
          width={96}
          value={settings.originOffset}
          onChange={(originOffset) => onChange({ originOffset })}
        />
      )}
      <CalibrationFields {...props} />
    </>
  );
}
