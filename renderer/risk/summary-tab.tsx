import type { ReactElement } from 'react';
import type { RiskView } from '../../shared/domain/risk/run.ts';
import { fanChart, histogramChart } from '../../shared/views/risk/charts.ts';
import { plainReading } from '../../shared/views/risk/headline.ts';
import { Chart } from '../components/chart.tsx';
import { Columns } from '../components/layout.tsx';
import type { Live } from './computed.tsx';
import { useMarketChoice } from './market-choice.tsx';
import { SchemeTable } from './schemes.tsx';

export function SummaryTab({ run, live }: { readonly run: RiskView; readonly live?: Live }): ReactElement {
  const { result, settings } = run;
  const [fan, marketField] = useMarketChoice(result.curves, result);
  const source = `The scenarios come from the prices of ${result.window.from} to ${result.window.to}.`;
  return (
    <>
      <Columns widths={fan ? [1, 1] : [1]}>
        <Chart spec={histogramChart(result)} help={`${plainReading(result, settings)} ${source}`} />
        {fan && (
          <Chart
            spec={fanChart(fan)}
            actions={marketField}
            help={`Where the scenarios put each contract on ${result.scenarios.date}. The dashed curve is the mean of the worst scenarios, those that ES averages.`}
          />
        )}
      </Columns>
      {live && <SchemeTable live={live} chosen={settings.scheme} />}
    </>
  );
}
