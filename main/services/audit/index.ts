import { auditContract } from '../../../shared/contract/audit.ts';
import { clearUnofficialRuns, listRuns } from '../../store/runs.ts';
import { implement } from '../context.ts';
import { compareRuns } from './compare.ts';
import { loadAnyRun } from './kinds.ts';
import { recompute } from './recompute.ts';

export const feature = implement(auditContract, {
  'audit.runs': (filter, { db }) => listRuns(db, filter),
  'audit.record': ({ id }, { db }) => loadAnyRun(db, id),
  'audit.recompute': ({ id }, context) => recompute(context, id),
  'audit.clear': ({ portfolioId }, { db }) => ({ cleared: clearUnofficialRuns(db, portfolioId) }),
  'audit.compare': ({ first, second }, { db }) => compareRuns(db, first, second),
});
