import { REPORT_TITLES, type ReportFile, type ReportFormat } from '../../../shared/domain/reports/reports.ts';
import type { RunHeader, RunKindName } from '../../../shared/domain/runs.ts';
import type { Report } from '../../reports/document.ts';
import { calibrationReport } from '../../reports/kinds/calibration.ts';
import { dailyRiskReport } from '../../reports/kinds/daily-risk.ts';
import { validationReport } from '../../reports/kinds/validation.ts';
import { outlineHtml } from '../../reports/writers/html.ts';
import { writeReport } from '../../reports/writers/index.ts';
import type { Db } from '../../store/database.ts';
import { recordReport } from '../../store/reports.ts';
import { readRiskSettings } from '../../store/risk-controls.ts';
import { backtestRun } from '../backtests/run-kind.ts';
import type { Context } from '../context.ts';
import { dayFitOf, diagnosticsOf } from '../models/diagnostics.ts';
import { calibrationRun } from '../models/run-kind.ts';
import { breachLog } from '../official/breaches.ts';
import { standingOf } from '../official/days.ts';
import { shownRun } from '../risk/saved.ts';
import { loadRun, storedRun } from '../runs/load.ts';

const REPORTS: Readonly<Record<RunKindName, (db: Db, id: number) => Report>> = {
  risk: (db, id) => {
    const run = shownRun(db, id);
    const standing = standingOf(db, id);
    const log = standing.relation === 'reported' ? breachLog(db, run.inputs.portfolio.id, run.asOf) : [];
    return dailyRiskReport(
      run,
      standing,
      log.filter(({ status }) => status === 'open'),
    );
  },
  backtest: (db, id) => {
    const run = loadRun(db, backtestRun, id);
    return validationReport(run, readRiskSettings(db, run.inputs.portfolio.id).scheme);
  },
  calibration: (db, id) => calibrationReport(loadRun(db, calibrationRun, id), diagnosticsOf(db, id), dayFitOf(db, id)),
};

/** Keeps a file name within every file system's limit, even at four bytes a character. */
const LONGEST_SUBJECT = 50;

/** `daily-risk_Crude-book_2024-06-28.pdf`. A name that loses more than its spaces gains its id, to stay distinct. */
function fileNameOf({ kind, subject, portfolioId, asOf }: RunHeader, format: ReportFormat): string {
  const words = (text: string): string => text.match(/[\p{L}\p{M}\p{N}]+/gu)?.join('-') ?? '';
  const name = Array.from(words(subject)).slice(0, LONGEST_SUBJECT).join('');
  const isWhole = name.replaceAll('-', ' ') === subject;
  const parts = [words(REPORT_TITLES[kind]).toLowerCase(), name, !isWhole && portfolioId, asOf];
  return `${parts.filter(Boolean).join('_')}.${format}`;
}

export async function previewOf(db: Db, runId: number, charts: boolean): Promise<string> {
  const report = REPORTS[storedRun(db, runId).header.kind](db, runId);
  if (!charts) return outlineHtml(report);
  const { content } = await writeReport(report, 'html');
  return content.toString();
}

/** Writes a saved run's report, and lists it among the earlier ones. */
export async function reportFile({ db, now }: Context, runId: number, format: ReportFormat): Promise<ReportFile> {
  const { header } = storedRun(db, runId);
  const { content, notices } = await writeReport(REPORTS[header.kind](db, runId), format);
  recordReport(db, runId, format, now());
  return { name: fileNameOf(header, format), base64: content.toString('base64'), notices };
}
