import { reportsContract } from '../../../shared/contract/reports.ts';
import { listReports } from '../../store/reports.ts';
import { implement } from '../context.ts';
import { runEvening } from './evening.ts';
import { prepareRun } from './prepare.ts';
import { recogniseFiles } from './recognise.ts';
import { previewOf, reportFile } from './write.ts';

export const feature = implement(reportsContract, {
  'reports.prepare': prepareRun,
  'reports.preview': ({ runId, charts }, { db }) => previewOf(db, runId, charts),
  'reports.write': ({ runId, format }, context) => reportFile(context, runId, format),
  'reports.earlier': (_, { db }) => listReports(db),
  'evening.recognise': ({ files }, context) => recogniseFiles(context, files),
  'evening.run': runEvening,
});
