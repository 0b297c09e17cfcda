import type { auditContract } from '../../../shared/contract/audit.ts';
import { clearUnofficialRuns, listRuns } from '../../store/runs.ts';
import type { Service } from '../context.ts';
import { compareRuns } from './compare.ts';
import { loadAnyRun } from './kinds.ts';
import { recompute } from './recompute.ts';

export const auditService: Service<typeof auditContract> = {
  'audit.runs': (filter, { db }) => listRuns(db, filter),
  'audit.record': ({ id }, { db }) => loadAnyRun(db, id),
  'audit.recompute': ({ id }, context) => recompute(context, id),
  'audit.clear': ({ portfolioId }, { db }) => ({ cleared: clearUnofficialRuns(db, portfolioId) }),
  'audit.compare': ({ first, second }, { db }) => compareRuns(db, first, second),
};
