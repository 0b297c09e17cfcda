import type { reportsContract } from '../../../shared/contract/reports.ts';
import { listReports } from '../../store/reports.ts';
import type { Service } from '../context.ts';
import { runEvening } from './evening.ts';
import { prepareRun } from './prepare.ts';
import { recogniseFiles } from './recognise.ts';
import { previewOf, reportFile } from './write.ts';

export const reportsService: Service<typeof reportsContract> = {
  'reports.prepare': prepareRun,
  'reports.preview': ({ runId }, { db }) => previewOf(db, runId),
  'reports.write': ({ runId, format }, context) => reportFile(context, runId, format),
  'reports.earlier': (_, { db }) => listReports(db),
  'evening.recognise': ({ files }, context) => recogniseFiles(context, files),
  'evening.run': runEvening,
};
