import type { ReactElement } from 'react';
import { formatNumber, money, signed } from '../../shared/format.ts';
import { histogramChart } from '../../shared/risk/charts.ts';
import { headlinesOf, plainReading } from '../../shared/risk/headline.ts';
import type { RiskView } from '../../shared/risk/run.ts';
import { Chart } from '../components/chart.tsx';
import { Warnings } from '../components/feedback.tsx';
import { Stat, Stats } from '../components/figures.tsx';
import { Columns } from '../components/layout.tsx';
import { Breaches, HeadlineStat } from '../risk/headline.tsx';
import { FreshnessPanel } from './freshness.tsx';
import { ContributorsPanel, LimitsPanel, StressPanel } from './panels.tsx';

export function Dashboard({ run }: { readonly run: RiskView; readonly portfolioId: number }): ReactElement {
  const { result, settings } = run;
  const { dayPnl, currency } = result;
  const headlines = headlinesOf(result, settings).filter(
    ({ key }) => key === 'var' || key === 'es' || key === 'stressedVar',
  );
  return (
    <>
      <Breaches result={result} />
      <Stats>
        {headlines.map((headline) => (
          <HeadlineStat key={headline.key} headline={headline} result={result} />
        ))}
        {dayPnl && (
          <Stat
            label="The day’s P&L"
            value={formatNumber(dayPnl.total, signed(money(currency)))}
            detail={`Since ${dayPnl.from}`}
          />
        )}
      </Stats>
      <p className="reading">{plainReading(result, settings)}</p>
      <Columns widths={[2, 1]}>
        <Chart spec={histogramChart(result)} height={190} />
        <LimitsPanel result={result} />
      </Columns>
      <Columns widths={[1, 1, 1]}>
        <ContributorsPanel result={result} hasMorePositions={run.hasMorePositions} />
        <StressPanel result={result} />
        <FreshnessPanel run={run} />
      </Columns>
      <Warnings warnings={result.warnings} />
    </>
  );
}
