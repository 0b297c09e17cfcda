import { ListChecks, SlidersHorizontal } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { countOf } from '../../shared/domain/format.ts';
import { Button } from '../components/buttons.tsx';
import { Segmented } from '../components/choices.tsx';
import { DateField } from '../components/fields.tsx';
import { Toolbar } from '../components/layout.tsx';
import { ModelsDialog, SettingsDialog } from './plan-dialogs.tsx';
import type { PlanProps } from './plan.ts';

const SAMPLING_OPTIONS = [
  { value: 'daily', label: 'Daily' },
  { value: 'weekly', label: 'Weekly' },
] as const;

/** The choices behind the Calibrate button. `children` come first. */
export function PlanBar({ plan, onChange, children }: PlanProps & { readonly children: ReactNode }): ReactElement {
  const [dialog, setDialog] = useState<'models' | 'settings'>();
  const close = (): void => setDialog(undefined);
  return (
    <Toolbar>
      {children}
      <DateField
        label="Fit from"
        placeholder="First date"
        value={plan.from}
        onChange={(from) => onChange({ from })}
        onClear={() => onChange({ from: undefined })}
      />
      <DateField
        label="Fit to"
        help="Dates after this one are kept back, to test the fit out of sample."
        placeholder="Last date"
        value={plan.to}
        onChange={(to) => onChange({ to })}
        onClear={() => onChange({ to: undefined })}
      />
      <Segmented
        label="Sampling"
        options={SAMPLING_OPTIONS}
        value={plan.sampling}
        onChange={(sampling) => onChange({ sampling })}
      />
      <Button icon={ListChecks} onClick={() => setDialog('models')}>
        {countOf(plan.models.length, 'model')}…
      </Button>
      <Button icon={SlidersHorizontal} onClick={() => setDialog('settings')}>
        Settings…
      </Button>
      {dialog === 'models' && <ModelsDialog plan={plan} onChange={onChange} onClose={close} />}
      {dialog === 'settings' && <SettingsDialog plan={plan} onChange={onChange} onClose={close} />}
    </Toolbar>
  );
}
