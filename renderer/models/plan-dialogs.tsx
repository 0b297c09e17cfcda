import { useState, type ReactElement } from 'react';
import { ERROR_LAYOUTS, ESTIMATORS, type ModelListing } from '../../shared/domain/models/calibration.ts';
import { parseNearbys } from '../../shared/domain/models/nearbys.ts';
import { errorLayoutName, ESTIMATOR_NAMES } from '../../shared/views/models/tables.ts';
import { useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Checkbox, Segmented, SelectField } from '../components/choices.tsx';
import { Dialog } from '../components/dialogs.tsx';
import { Banner, Loaded } from '../components/feedback.tsx';
import { NumberField, TextField } from '../components/fields.tsx';
import { Disclosure, Toolbar } from '../components/layout.tsx';
import type { Plan, PlanProps } from './plan.ts';

type DialogProps = PlanProps & { readonly onClose: () => void };

export function ModelsDialog({ plan, onChange, onClose }: DialogProps): ReactElement {
  const catalogue = useApi('models.catalogue', {});
  const [models, setModels] = useState(plan.models);
  const choice = ({ id, name, summary }: ModelListing): ReactElement => (
    <Checkbox
      label={
        <span>
          {name} <span className="muted">· {summary}</span>
        </span>
      }
      checked={models.includes(id)}
      onChange={(checked) => setModels(checked ? [...models, id] : models.filter((other) => other !== id))}
    />
  );
  function apply(): void {
    onChange({ models });
    onClose();
  }
  const footer = (
    <>
      <Button kind="quiet" onClick={() => setModels(catalogue.data?.map(({ id }) => id) ?? [])}>
        All
      </Button>
      <Button kind="quiet" onClick={() => setModels([])}>
        None
      </Button>
    </>
  );
  return (
    <Dialog
      title="Models to calibrate"
      size="large"
      onClose={onClose}
      footer={footer}
      submit={{ label: 'Choose', onSubmit: apply, disabled: models.length === 0 }}
    >
      <Loaded answer={catalogue}>
        {(listed) => (
          <div>
            {listed.map((model) => (
              <div key={model.id}>{choice(model)}</div>
            ))}
          </div>
        )}
      </Loaded>
    </Dialog>
  );
}

const SEASONALITY_OPTIONS = [
  { value: 'auto', label: 'Automatic' },
  { value: 'on', label: 'On' },
  { value: 'off', label: 'Off' },
] as const;

export function SettingsDialog({ plan, onChange, onClose }: DialogProps): ReactElement {
  const [draft, setDraft] = useState(plan);
  const [nearbysText, setNearbysText] = useState(plan.nearbys?.join(', ') ?? '');
  const change = (part: Partial<Plan>): void => setDraft((current) => ({ ...current, ...part }));
  const nearbys = parseNearbys(nearbysText);
  const unreadable = nearbysText.trim() !== '' && !nearbys;
  function apply(): void {
    onChange({ ...draft, nearbys });
    onClose();
  }
  return (
    <Dialog
      title="Calibration settings"
      size="medium"
      onClose={onClose}
      submit={{ label: 'Apply', onSubmit: apply, disabled: unreadable }}
    >
      <Toolbar>
        <TextField
          label="Nearbys"
          help="Which contracts to fit, 1 being the front: 1-6, 9, 12."
          placeholder="All"
          width={200}
          value={nearbysText}
          onChange={setNearbysText}
        />
        <NumberField
          label="Fewest days to run"
          help="Contracts closer to expiry are left out. At 4, most squeezes and negative prices go, and log and price models see the same quotes."
          integer
          min={0}
          max={3650}
          value={draft.minDays}
          onChange={(minDays) => change({ minDays })}
        />
      </Toolbar>
      {unreadable && <Banner tone="warning">Write the nearbys as numbers or ranges, such as 1-6, 9, 12.</Banner>}
      <Toolbar>
        <Segmented
          label="Seasonality"
          help="A premium for each delivery month. Automatic adds it when the curves follow the calendar."
          options={SEASONALITY_OPTIONS}
          value={draft.seasonality}
          onChange={(seasonality) => change({ seasonality })}
        />
        <Segmented
          label="Seasonal volatility"
          help="A factor for each month of the year. Automatic adds it when the pattern repeats from year to year."
          options={SEASONALITY_OPTIONS}
          value={draft.seasonalVolatility}
          onChange={(seasonalVolatility) => change({ seasonalVolatility })}
        />
      </Toolbar>
      <Toolbar>
        <SelectField
          label="Estimator"
          help="Automatic matches the market’s moves, unless the dates are taken as evenly spaced. The papers’ estimator reproduces published fits, but its volatilities can be a fifth out."
          options={ESTIMATORS.map((value) => ({ value, label: ESTIMATOR_NAMES[value] }))}
          value={draft.estimator}
          onChange={(estimator) => change({ estimator })}
        />
        <SelectField
          label="Measurement error"
          help="Automatic gives each nearby its own when there are six or fewer, and otherwise uses maturity buckets."
          options={ERROR_LAYOUTS.map((value) => ({ value, label: errorLayoutName(value) }))}
          value={draft.errors}
          onChange={(errors) => change({ errors })}
        />
      </Toolbar>
      <Toolbar>
        <NumberField
          label="Starts"
          help="The search begins from this many points and keeps the best."
          integer
          min={1}
          max={50}
          value={draft.starts}
          onChange={(starts) => change({ starts })}
        />
        <NumberField
          label="Seed"
          integer
          min={0}
          max={2_147_483_647}
          value={draft.seed}
          onChange={(seed) => change({ seed })}
        />
        <NumberField
          label="Storage cost"
          help="A year, as a share of the price, for Ribeiro–Hodges. Left empty, it is what the market’s contango needs."
          percent
          min={0}
          placeholder="Auto"
          value={draft.storageCost}
          onChange={(storageCost) => change({ storageCost })}
          onClear={() => change({ storageCost: undefined })}
        />
      </Toolbar>
      <Checkbox
        label="Also match the last date’s at-the-money implied volatilities"
        checked={draft.implied}
        onChange={(implied) => change({ implied })}
      />
      <Disclosure summary="Conventions of published panels">
        <NumberField
          label="Evenly spaced dates a year"
          placeholder="True gaps"
          min={1}
          max={366}
          value={draft.datesPerYear}
          onChange={(datesPerYear) => change({ datesPerYear })}
          onClear={() => change({ datesPerYear: undefined })}
        />
        <Checkbox
          label="Round maturities to whole months"
          checked={draft.wholeMonths}
          onChange={(wholeMonths) => change({ wholeMonths })}
        />
      </Disclosure>
    </Dialog>
  );
}
