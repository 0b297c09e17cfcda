import type { ReactElement, ReactNode } from 'react';
import type { IsoDate } from '../../shared/dates.ts';
import type { SavedCalibration } from '../../shared/models/calibration.ts';
import { curveChart, forecastChart, studyChart } from '../../shared/models/charts.ts';
import { contractColumns } from '../../shared/models/tables.ts';
import { useApi } from '../api/hooks.ts';
import { Chart } from '../components/chart.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Loaded, ProblemNotice } from '../components/feedback.tsx';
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

/** `children` stand beside the chart. */
export function CurveTab({ children, ...props }: DayProps & { readonly children: ReactNode }): ReactElement {
  const { id, result } = props.run;
  const answer = useApi('models.day', { id, date: props.date });
  if (answer.problem) return <ProblemNotice problem={answer.problem} action={<DayField {...props} />} />;
  return (
    <Loaded answer={answer}>
      {(day) => (
        <>
          <Columns>
            <Chart
              spec={curveChart(result, day)}
              height={220}
              actions={<DayField {...props} />}
              help="The extension is the model's curve joined to the last contract: the prices that longer deliveries get."
            />
            {children}
          </Columns>
          {day.studies.length > 0 && (
            <Columns widths={day.studies.map(() => 1)}>
              {day.studies.map((study) => (
                <Chart key={study.title} spec={studyChart(result, study)} height={200} />
              ))}
            </Columns>
          )}
          <DataGrid title="Contracts" columns={contractColumns(result)} rows={day.contracts} />
        </>
      )}
    </Loaded>
  );
}

export function ForecastTab(props: DayProps): ReactElement {
  const { id, result } = props.run;
  const answer = useApi('models.day', { id, date: props.date });
  if (answer.problem) return <ProblemNotice problem={answer.problem} action={<DayField {...props} />} />;
  return (
    <Loaded answer={answer}>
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
    </Loaded>
  );
}
