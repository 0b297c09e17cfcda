import type { Notice } from '../notices/index.ts';
import type { Download } from '../references.ts';
import type { RunHeader, RunKindName } from '../runs.ts';

export const REPORT_FORMATS = ['pdf', 'xlsx', 'html'] as const;
/** Also the extension of the file. */
export type ReportFormat = (typeof REPORT_FORMATS)[number];

export const FORMAT_LABELS: Readonly<Record<ReportFormat, string>> = { pdf: 'PDF', xlsx: 'Excel', html: 'HTML' };

/** Each kind of saved run has one report. */
export const REPORT_TITLES: Readonly<Record<RunKindName, string>> = {
  risk: 'Daily risk',
  backtest: 'Model validation',
  calibration: 'Calibration',
};

export interface ReportFile extends Download {
  readonly notices: readonly Notice[];
}

/** A run that a report has been written on. The run never changes, so neither does its report. */
export interface EarlierReport {
  readonly run: RunHeader;
  readonly formats: readonly ReportFormat[];
  readonly writtenAt: string;
}
