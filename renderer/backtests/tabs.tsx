import { useMemo, useState, type ReactElement } from 'react';
import { LEVELS } from '../../shared/domain/backtests/settings.ts';
import { formatLevel } from '../../shared/domain/format.ts';
import type { SchemeId } from '../../shared/domain/schemes.ts';
import { coverageChart, percentileChart, pnlChart, trafficLightChart } from '../../shared/views/backtests/charts.ts';
import {
  cellColumns,
  exceedanceColumns,
  exceedanceRows,
  judgedCells,
  LEFT_OUT_COLUMNS,
  schemesOf,
  schemeTestColumns,
  trafficLightColumns,
} from '../../shared/views/backtests/tables.ts';
import { Chart } from '../components/chart.tsx';
import { Checkbox, SelectField } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Columns } from '../components/layout.tsx';
import { withRejections, type ResultProps } from './grids.tsx';

/** Which scheme and level the charts show. */
export interface Focus {
  readonly scheme: SchemeId;
  readonly level: number;
  readonly onScheme: (scheme: SchemeId) => void;
  readonly onLevel: (level: number) => void;
}

type FocusProps = ResultProps & Focus;

const REJECTION_HELP =
  'Bold marks a test that rejects the scheme, with a p-value under 0.05. That befalls a right one once in twenty.';
const LEVEL_OPTIONS = LEVELS.map((value): { value: number; label: string } => ({ value, label: formatLevel(value) }));

function SchemeChoice({ result, scheme, onScheme }: FocusProps): ReactElement {
  const options = schemesOf(result).map((id) => ({ value: id, label: id }));
  return <SelectField inline label="Scheme" options={options} value={scheme} onChange={onScheme} />;
}

function FocusChoice(props: FocusProps): ReactElement {
  return (
    <>
      <SchemeChoice {...props} />
      <SelectField inline label="Level" options={LEVEL_OPTIONS} value={props.level} onChange={props.onLevel} />
    </>
  );
}

export function PnlChart(props: FocusProps): ReactElement {
  const { result, scheme, level } = props;
  const spec = useMemo(() => pnlChart(result, scheme, level), [result, scheme, level]);
  const help =
    'The band is what the scheme forecast on each date. P&L is that of unchanged positions at market prices.';
  return <Chart spec={spec} help={help} actions={<FocusChoice {...props} />} />;
}

export function TestsTab({ result }: ResultProps): ReactElement {
  const [everyLevel, setEveryLevel] = useState(false);
  const [bySchemes, byCells] = useMemo(
    () => [schemeTestColumns(result).map(withRejections), cellColumns(result).map(withRejections)] as const,
    [result],
  );
  return (
    <>
      <DataGrid title="Tests of each scheme" help={REJECTION_HELP} columns={bySchemes} rows={result.ranking} />
      <DataGrid
        title="Tests of each level and tail"
        help={REJECTION_HELP}
        actions={<Checkbox label="Every level" checked={everyLevel} onChange={setEveryLevel} />}
        columns={byCells}
        rows={everyLevel ? result.cells : judgedCells(result)}
        maxRows={28}
      />
    </>
  );
}

export function DistributionTab(props: FocusProps): ReactElement {
  const { result, scheme } = props;
  const coverage = useMemo(() => coverageChart(result), [result]);
  return (
    <Columns widths={[7, 5]}>
      <Chart
        spec={coverage}
        height={300}
        help="A right forecast keeps near 1 at every quantile. Above it, risk is understated."
      />
      <Chart
        spec={percentileChart(result, scheme)}
        height={300}
        help="The probability integral transform. It is flat for a right forecast; high ends mean tails that are too thin."
        actions={<SchemeChoice {...props} />}
      />
    </Columns>
  );
}

/** A backtest hardly longer than the light's window has no history to draw. */
const FEWEST_READINGS_DRAWN = 20;

export function TrafficLightTab({ result }: ResultProps): ReactElement {
  const [spec, columns] = useMemo(() => [trafficLightChart(result), trafficLightColumns(result)] as const, [result]);
  const rolls = result.ranking.some(({ trafficLight }) => result.days - trafficLight.days >= FEWEST_READINGS_DRAWN);
  return (
    <>
      {rolls && <Chart spec={spec} help="Losses beyond 99% VaR. Click a scheme in the legend to hide it." />}
      <DataGrid title="Basel traffic light" columns={columns} rows={result.ranking} />
    </>
  );
}

export function ExceedancesTab(props: FocusProps): ReactElement {
  const { result, scheme, level } = props;
  return (
    <DataGrid
      title={`Losses beyond ${formatLevel(level)} VaR, ${scheme}`}
      empty="No loss passed VaR."
      actions={<FocusChoice {...props} />}
      columns={exceedanceColumns(result)}
      rows={exceedanceRows(result, scheme, level)}
    />
  );
}

export function LeftOutTab({ result }: ResultProps): ReactElement {
  return (
    <DataGrid title="Dates left out" empty="No date was left out." columns={LEFT_OUT_COLUMNS} rows={result.leftOut} />
  );
}
