import type { ReactElement, ReactNode } from 'react';
import type { IsoDate } from '../../shared/domain/dates.ts';
import type { SavedCalibration } from '../../shared/domain/models/calibration.ts';
import type { DayFit } from '../../shared/domain/models/diagnostics.ts';
import { curveChart, forecastChart, studyChart } from '../../shared/views/models/charts.ts';
import { contractColumns } from '../../shared/views/models/tables.ts';
import { useApi } from '../api/hooks.ts';
import { Chart } from '../components/chart.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Loaded, ProblemBanner } from '../components/feedback.tsx';
import { DateField } from '../components/fields.tsx';
import { Columns } from '../components/layout.tsx';

interface DayProps {
  readonly run: SavedCalibration;
  /** Undefined stands for the last fitted date. */
  readonly date: IsoDate | undefined;
  readonly onDate: (date: IsoDate | undefined) => void;
}

function DayField({ run, date, onDate }: DayProps): ReactElement {
  return (
    <DateField
      inline
      label="Date"
      placeholder={run.result.to}
      value={date}
      onChange={onDate}
      onClear={() => onDate(undefined)}
    />
  );
}

/** The fit on the chosen date. If there is none, the date field stays, so that another can be chosen. */
function OnDay({ children, ...props }: DayProps & { readonly children: (day: DayFit) => ReactNode }): ReactElement {
  const answer = useApi('models.day', { id: props.run.id, date: props.date });
  if (answer.problem) return <ProblemBanner problem={answer.problem} action={<DayField {...props} />} />;
  return <Loaded answer={answer}>{children}</Loaded>;
}

export function CurveChart(props: DayProps): ReactElement {
  return (
    <OnDay {...props}>
      {(day) => (
        <Chart
          spec={curveChart(props.run.result, day)}
          height={220}
          actions={<DayField {...props} />}
          help="The extension is the model's curve joined to the last contract: the prices that longer deliveries get."
        />
      )}
    </OnDay>
  );
}

/** This and the studies go with the chart, which reports any problem. */
export function ContractGrid({ run: { id, result }, date }: DayProps): ReactNode {
  const { data: day } = useApi('models.day', { id, date });
  return day && <DataGrid title="Contracts" columns={contractColumns(result)} rows={day.contracts} maxRows={5} />;
}

export function Studies({ run: { id, result }, date }: DayProps): ReactNode {
  const studies = useApi('models.day', { id, date }).data?.studies ?? [];
  return (
    studies.length > 0 && (
      <Columns widths={studies.map(() => 1)}>
        {studies.map((study) => (
          <Chart key={study.title} spec={studyChart(result, study)} height={200} />
        ))}
      </Columns>
    )
  );
}

export function ForecastTab(props: DayProps): ReactElement {
  const { result } = props.run;
  return (
    <OnDay {...props}>
      {(day) => (
        <Columns>
          <Chart
            spec={forecastChart(result, day, 'realWorld')}
            actions={<DayField {...props} />}
            help="Where the model expects the spot price to go. It rests on the drifts, which are the least certain parameters."
          />
          <Chart
            spec={forecastChart(result, day, 'riskNeutral')}
            help="The distribution that prices derivatives. Its mean is the model's futures curve."
          />
        </Columns>
      )}
    </OnDay>
  );
}
