import { officialContract } from '../../../shared/contract/official.ts';
import { consistently } from '../../store/database.ts';
import { dayVersions, officialDays } from '../../store/official-days.ts';
import { implement } from '../context.ts';
import { adoptableRuns, adoptRuns } from './adopt.ts';
import { commentOnExceedance, reportedBacktest } from './backtest.ts';
import { breachLog, commentOnBreach } from './breaches.ts';
import { acceptDay, pastDay, standingOf } from './days.ts';

export const feature = implement(officialContract, {
  'days.list': ({ portfolioId, all }, { db }) => (all ? dayVersions : officialDays)(db, portfolioId),
  'days.past': ({ portfolioId, asOf }, { db }) => pastDay(db, portfolioId, asOf),
  'days.standing': ({ runId }, { db }) => standingOf(db, runId),
  'days.accept': ({ portfolioId, asOf, ...given }, context) => acceptDay(context, portfolioId, asOf, given),
  'days.adoptable': ({ portfolioId }, { db }) => adoptableRuns(db, portfolioId),
  'days.adopt': ({ portfolioId, runIds }, context) => adoptRuns(context, portfolioId, runIds),
  'days.backtest': ({ portfolioId, from, to }, { db }) =>
    consistently(db, () => reportedBacktest(db, portfolioId, from, to)),
  'days.comment': ({ portfolioId, asOf, ...given }, context) => commentOnExceedance(context, portfolioId, asOf, given),
  'breaches.list': ({ portfolioId }, { db }) => breachLog(db, portfolioId),
  'breaches.comment': ({ portfolioId, ...comment }, context) => commentOnBreach(context, portfolioId, comment),
});
