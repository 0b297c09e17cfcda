import { backtestResult, type BacktestResult, type Validation } from '../../../shared/domain/backtests/result.ts';
import { backtestInputs, describePeriod, type BacktestInputs } from '../../../shared/domain/backtests/run.ts';
import { COUNT, money } from '../../../shared/domain/format.ts';
import { ranked } from '../../../shared/domain/notices/index.ts';
import type { Figure } from '../../../shared/domain/runs.ts';
import type { SchemeId } from '../../../shared/domain/schemes.ts';
import { backtest } from '../../quant/risk/backtest/index.ts';
import type { RunKind } from '../runs/run-kind.ts';

/** Only a one-day backtest has this figure, so a run's header tells whether it gives a scheme's Basel zone. */
export const baselKey = (scheme: SchemeId): string => `${scheme}.baselExceedances`;

function figuresOf({ scheme, pinballLoss, trafficLight }: Validation, { currency, horizon }: BacktestResult): Figure[] {
  const loss = {
    key: `${scheme}.pinballLoss`,
    label: `${scheme} pinball loss`,
    value: pinballLoss,
    format: money(currency, 2),
  };
  const label = `${scheme} exceedances, last ${trafficLight.days} days`;
  return horizon === 1
    ? [{ key: baselKey(scheme), label, value: trafficLight.exceedances, format: COUNT }, loss]
    : [loss];
}

export const backtestRun: RunKind<BacktestInputs, BacktestResult> = {
  name: 'backtest',
  inputs: backtestInputs,
  result: backtestResult,
  compute({ positions, settings, dataNotices }, data, progress, threads) {
    const result = backtest(positions, data, settings, progress, threads);
    return { ...result, notices: ranked([...result.notices, ...dataNotices]) };
  },
  summarise: ({ portfolio, settings: { schemes, rolled } }, result) => ({
    title: `${schemes.length > 3 ? `${schemes.length} schemes` : schemes.join(', ')}, ${rolled ? 'rolled, ' : ''}${describePeriod(result)}`,
    subject: portfolio.name,
    portfolioId: portfolio.id,
    asOf: result.to,
    figures: result.ranking.flatMap((validation) => figuresOf(validation, result)),
  }),
};
