import { z } from 'zod';
import type { Comparison, Recomputation } from '../domain/audit/findings.ts';
import { recordId } from '../domain/references.ts';
import { RUN_KINDS, type RunHeader } from '../domain/runs.ts';
import { byId, job, query } from './method.ts';

export const auditContract = {
  /** The newest first. */
  'audit.runs': query(z.object({ kind: z.enum(RUN_KINDS).optional(), portfolioId: recordId.optional() })).returns<
    RunHeader[]
  >(),
  /** All that a run recorded apart from its prices, and its whole result. */
  'audit.record': query(byId).returns<RunHeader & { inputs: unknown; result: unknown }>(),
  'audit.recompute': job('Recomputing', byId).returns<Recomputation>(),
  /** Deletes the risk runs and backtests that were never official and had no report written. */
  'audit.clear': job('Clearing runs', z.object({ portfolioId: recordId.optional() })).returns<{ cleared: number }>(),
  'audit.compare': query(z.object({ first: recordId, second: recordId })).returns<Comparison>(),
};
