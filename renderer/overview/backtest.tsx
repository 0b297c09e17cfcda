import { RefreshCw } from 'lucide-react';
import type { ReactElement } from 'react';
import type { BacktestStanding } from '../../shared/contract/backtests.ts';
import { toDay, toIso } from '../../shared/domain/dates.ts';
import { countOf, NO_VALUE } from '../../shared/domain/format.ts';
import type { RiskView } from '../../shared/domain/risk/run.ts';
import { zoneName } from '../../shared/views/backtests/tables.ts';
import { histogramChart } from '../../shared/views/risk/charts.ts';
import { useAction } from '../api/hooks.ts';
import { zoneTone } from '../backtests/tones.ts';
import { Button } from '../components/buttons.tsx';
import { Chart } from '../components/chart.tsx';
import { Badge, Stat } from '../components/figures.tsx';
import { More } from './gauges.tsx';

/** Enough calendar days for the 250 trading days of the traffic light. */
const BACKTEST_DAYS = 380;

interface Props {
  readonly run: RiskView;
  /** Null when the scheme has not been backtested on this portfolio, and undefined until that is known. */
  readonly standing: BacktestStanding | null | undefined;
}

/** Why a backtest is not today's. Its last date is the day before, since a forecast needs the next day's P&L. */
function stalenessOf({ samePositions, to }: BacktestStanding, { result }: RiskView): string | undefined {
  if (!samePositions) return 'Tested on earlier positions';
  return result.change && to < result.change.previous.asOf ? `Tested only to ${to}` : undefined;
}

export function TrafficLightStat({ run, standing }: Props): ReactElement {
  const help =
    'The Basel traffic light: how often the next day’s loss exceeded the one-day 99% VaR over the last 250 days.';
  if (!standing)
    return <Stat label="Backtest" value={NO_VALUE} detail={standing === null && 'Not yet run'} help={help} />;
  const { exceedances, days } = standing.trafficLight;
  const stale = stalenessOf(standing, run);
  return (
    <Stat
      label="Backtest"
      value={zoneName(standing.trafficLight)}
      tone={zoneTone(standing.trafficLight)}
      detail={
        stale ? (
          <Badge tone="warning">{stale}</Badge>
        ) : (
          `${countOf(exceedances, 'exceedance')} in ${countOf(days, 'day')}`
        )
      }
      help={`${help} It runs to ${standing.to}. ${standing.verdict}`}
    />
  );
}

/** How VaR has held up against P&L or, until that is tested, the scenarios behind it. */
export function BacktestChart({ run, standing, portfolioId }: Props & { readonly portfolioId: number }): ReactElement {
  const backtest = useAction('backtests.run');
  const from = toIso(toDay(run.asOf) - BACKTEST_DAYS);
  const settings = { ...run.settings, schemes: [run.settings.scheme], horizon: 1, from };
  const isDue = standing === null || (standing && stalenessOf(standing, run) !== undefined);
  const actions = (
    <>
      {isDue && (
        <Button icon={RefreshCw} busy={backtest.running} onClick={() => void backtest.run({ portfolioId, settings })}>
          {standing ? 'Update the backtest' : 'Backtest the last year'}
        </Button>
      )}
      {standing && <More label="Open the backtest" screen="backtests" runId={standing.runId} />}
    </>
  );
  return <Chart spec={standing?.chart ?? histogramChart(run.result)} height={220} actions={actions} />;
}
