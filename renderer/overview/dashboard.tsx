import type { ReactElement } from 'react';
import { toDay, toIso } from '../../shared/domain/dates.ts';
import { formatNumber, money, signed } from '../../shared/domain/format.ts';
import type { RiskView } from '../../shared/domain/risk/run.ts';
import { dayPnlChart, settlementChart } from '../../shared/views/risk/charts.ts';
import { headlinesOf, plainReading } from '../../shared/views/risk/headline.ts';
import { useApi } from '../api/hooks.ts';
import { Chart } from '../components/chart.tsx';
import { Notices } from '../components/feedback.tsx';
import { Stat, Stats } from '../components/figures.tsx';
import { Stack } from '../components/layout.tsx';
import { ReportedLightStat } from '../record/official-tabs.tsx';
import { lesserNotices, StandingBanner } from '../record/standing.tsx';
import { HeadlineStat } from '../risk/headline.tsx';
import { useMarketChoice } from '../risk/market-choice.tsx';
import { BacktestChart, TrafficLightStat } from './backtest.tsx';
import { BooksTable, BreachBanners } from './books.tsx';
import { FreshnessPanel } from './freshness.tsx';
import { ContributorsPanel, LimitsPanel, StressPanel } from './panels.tsx';

export function Dashboard({
  run,
  portfolioId,
}: {
  readonly run: RiskView;
  readonly portfolioId: number;
}): ReactElement {
  const { result, settings } = run;
  const { dayPnl, currency } = result;
  const backtest = useApi('backtests.latest', { portfolioId, scheme: settings.scheme });
  const reported = useApi('days.backtest', { portfolioId, to: toIso(toDay(run.asOf) - 1) }).data;
  const [curve, marketField] = useMarketChoice(result.curves, result);
  const headlines = headlinesOf(result, settings).filter(
    ({ key }) => key === 'var' || key === 'es' || (key === 'stressedVar' && !reported?.trafficLight),
  );
  return (
    <>
      <StandingBanner run={run} />
      <BreachBanners result={result} portfolioId={portfolioId} />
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
        {reported && <ReportedLightStat backtest={reported} />}
        <TrafficLightStat run={run} standing={backtest.data} />
      </Stats>
      <BooksTable run={run} />
      <p className="reading">{plainReading(result, settings)}</p>
      <Notices notices={lesserNotices(run)} />
      <div className="dashboard">
        <BacktestChart run={run} standing={backtest.data} portfolioId={portfolioId} />
        <Stack>
          <LimitsPanel result={result} />
          <FreshnessPanel run={run} />
        </Stack>
        <ContributorsPanel result={result} hasMorePositions={run.hasMorePositions} />
        <StressPanel result={result} />
        {dayPnl && <Chart spec={dayPnlChart(dayPnl, currency)} height={168} />}
        {curve && <Chart spec={settlementChart(curve)} height={200} actions={marketField} />}
      </div>
    </>
  );
}
