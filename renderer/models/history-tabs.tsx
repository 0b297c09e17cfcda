import { useState, type ReactElement } from 'react';
import { priceUnit } from '../../shared/domain/market.ts';
import type { ParameterEstimate, SavedCalibration } from '../../shared/domain/models/calibration.ts';
import { ERROR_GROUPINGS, type ErrorGrouping } from '../../shared/domain/models/diagnostics.ts';
import {
  correlationChart,
  errorChart,
  factorCharts,
  impliedChart,
  volatilityChart,
} from '../../shared/views/models/charts.ts';
import {
  calibrationFacts,
  errorColumns,
  GROUPING_NAMES,
  IMPLIED_COLUMNS,
  parameterColumns,
  volatilityColumns,
} from '../../shared/views/models/tables.ts';
import { useApi } from '../api/hooks.ts';
import { Chart } from '../components/chart.tsx';
import { Segmented } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Banner, Loaded } from '../components/feedback.tsx';
import { Facts } from '../components/figures.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';
import { Columns, Panel } from '../components/layout.tsx';

interface RunProps {
  readonly run: SavedCalibration;
}

const TONES = { estimated: undefined, fixed: 'muted', 'on-bound': 'warning', unidentified: 'warning' } as const;

export function ParametersTab({ run: { result } }: RunProps): ReactElement {
  const columns = parameterColumns(result).map((column): GridColumn<ParameterEstimate> => ({
    ...column,
    tone: ({ status }) => TONES[status],
  }));
  return (
    <>
      <DataGrid title="Parameters" columns={columns} rows={result.parameters} maxRows={40} />
      {result.notes.map((note) => (
        <Banner key={note}>{note}</Banner>
      ))}
      <Panel title="What was fitted">
        <Facts items={calibrationFacts(result)} />
      </Panel>
    </>
  );
}

export function FactorsTab({ run: { id, result } }: RunProps): ReactElement {
  const help = result.likelihood
    ? 'Smoothed: each date uses all the quotes, earlier and later.'
    : 'Read from the quotes of each date, or of each month.';
  return (
    <Loaded answer={useApi('models.diagnostics', { id })}>
      {(diagnostics) =>
        factorCharts(result, diagnostics).map((spec) => <Chart key={spec.title} spec={spec} height={220} help={help} />)
      }
    </Loaded>
  );
}

const PAPERS_BIAS =
  'The papers’ estimator lets the mean shape of the curve and the length of weekends distort volatilities. The default estimator does not.';

export function VolatilityTab({ run: { id, result } }: RunProps): ReactElement {
  return (
    <Loaded answer={useApi('models.diagnostics', { id })}>
      {(diagnostics) =>
        diagnostics.volatilities.length === 0 ? (
          <Banner>
            The fitted contracts span none of the standard maturities. Calibrate on more nearbys to see volatility by
            maturity.
          </Banner>
        ) : (
          <>
            {result.implied && (
              <Columns widths={[5, 3]}>
                <Chart spec={impliedChart(result.implied)} height={220} />
                <DataGrid title="Options matched" columns={IMPLIED_COLUMNS} rows={result.implied.options} maxRows={8} />
              </Columns>
            )}
            <Columns widths={[5, 3]}>
              <Chart
                spec={volatilityChart(result, diagnostics)}
                height={220}
                help={result.likelihood && result.settings.estimator === 'papers' ? PAPERS_BIAS : undefined}
              />
              <DataGrid
                title={`Annual volatility${result.link === 'price' ? ` (${priceUnit(result.market)})` : ''}`}
                columns={volatilityColumns(result)}
                rows={diagnostics.volatilities}
                maxRows={8}
              />
            </Columns>
            <Columns>
              <Chart spec={correlationChart(diagnostics, 'model')} height={320} />
              <Chart spec={correlationChart(diagnostics, 'realised')} height={320} />
            </Columns>
          </>
        )
      }
    </Loaded>
  );
}

export function ErrorsTab({ run: { id, result } }: RunProps): ReactElement {
  const [grouping, setGrouping] = useState<ErrorGrouping>('maturity');
  const options = ERROR_GROUPINGS.map((value) => ({ value, label: GROUPING_NAMES[value] }));
  return (
    <Loaded answer={useApi('models.diagnostics', { id })}>
      {(diagnostics) => (
        <>
          <Chart
            spec={errorChart(result, diagnostics, grouping)}
            height={220}
            help={
              result.outOfSample
                ? undefined
                : 'To see errors out of sample, calibrate with “Fit to” before the last date.'
            }
            actions={<Segmented inline label="By" options={options} value={grouping} onChange={setGrouping} />}
          />
          <DataGrid
            title={`Errors by ${grouping}`}
            columns={errorColumns(result, grouping)}
            rows={diagnostics.errors[grouping]}
          />
        </>
      )}
    </Loaded>
  );
}
