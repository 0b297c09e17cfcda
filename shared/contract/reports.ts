import { z } from 'zod';
import { isoDate } from '../domain/dates.ts';
import { chosenFile, recordId } from '../domain/references.ts';
import { eveningRequest, type Evening, type FileUse } from '../domain/reports/evening.ts';
import { REPORT_FORMATS, type EarlierReport, type ReportFile } from '../domain/reports/reports.ts';
import type { RunHeader } from '../domain/runs.ts';
import { job, nothing, query } from './method.ts';

const reportSubject = z.discriminatedUnion('kind', [
  z.object({
    kind: z.enum(['risk', 'backtest']),
    portfolioId: recordId,
    asOf: isoDate.optional() /** A past official day is otherwise given as it was reported. */,
    recompute: z.boolean().optional(),
  }),
  z.object({ kind: z.literal('calibration'), market: z.string().min(1).max(80) }),
]);
export type ReportSubject = z.infer<typeof reportSubject>;

const ofRun = z.object({ runId: recordId });

export const reportsContract = {
  /** Runs what a report needs, unless that run is saved already. */
  'reports.prepare': job('Preparing a report', reportSubject).returns<RunHeader>(),
  /** The report as HTML. It is not recorded as written. */
  'reports.preview': query(ofRun.extend({ charts: z.boolean().default(true) })).returns<string>(),
  'reports.write': job('Writing a report', ofRun.extend({ format: z.enum(REPORT_FORMATS) })).returns<ReportFile>(),
  'reports.earlier': query(nothing).returns<EarlierReport[]>(),

  /** In the order of the files. */
  'evening.recognise': query(z.object({ files: z.array(chosenFile).max(1000) })).returns<FileUse[]>(),
  'evening.run': job('Evening run', eveningRequest).returns<Evening>(),
};
