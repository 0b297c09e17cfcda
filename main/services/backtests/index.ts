import { backtestsContract } from '../../../shared/contract/backtests.ts';
import { listRuns } from '../../store/runs.ts';
import { implement } from '../context.ts';
import { loadRun } from '../runs/load.ts';
import { runBacktest } from './run-backtest.ts';
import { backtestRun } from './run-kind.ts';
import { latestStanding } from './standing.ts';

export const feature = implement(backtestsContract, {
  'backtests.run': (request, context) => runBacktest(context, request),
  'backtests.list': ({ portfolioId }, { db }) => listRuns(db, { kind: 'backtest', portfolioId }),
  'backtests.get': ({ id }, { db }) => loadRun(db, backtestRun, id),
  'backtests.latest': ({ portfolioId, scheme }, { db }) => latestStanding(db, portfolioId, scheme),
});
