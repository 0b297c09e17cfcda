import type { Difference, FigurePair, Recomputation } from '../../domain/audit/findings.ts';
import { formatMoment, formatNumber, signed } from '../../domain/format.ts';
import type { RunHeader, RunKindName } from '../../domain/runs.ts';
import { PROGRAM_VERSION } from '../../domain/version.ts';
import type { Column } from '../table.ts';

export const KIND_LABELS: Readonly<Record<RunKindName, string>> = {
  risk: 'Risk',
  backtest: 'Backtest',
  calibration: 'Calibration',
};

export const RUN_COLUMNS: readonly Column<RunHeader>[] = [
  { header: 'Run', value: (run) => run.id },
  { header: 'Kind', value: (run) => KIND_LABELS[run.kind] },
  { header: 'Subject', value: (run) => run.subject },
  { header: 'As of', value: (run) => run.asOf, format: 'date' },
  { header: 'Settings', value: (run) => run.title },
  { header: 'Result', value: (run) => figureFacts(run)[0]?.join(': ') ?? '' },
  { header: 'Saved', value: (run) => formatMoment(run.createdAt) },
];

/** What identifies a run, for a validator. */
export function recordOf(run: RunHeader): [string, string][] {
  return [
    ['Subject', run.simulated ? `${run.subject} (simulated data)` : run.subject],
    ['As of', run.asOf],
    ['Settings', run.title],
    ['Markets', run.markets.join(', ')],
    ['Data fingerprint', run.fingerprint],
    ['Saved', `${formatMoment(run.createdAt)} by Cantilever ${run.programVersion}`],
  ];
}

export function figureFacts({ figures }: RunHeader): [string, string][] {
  return figures.map(({ label, value, format }) => [label, formatNumber(value, format)]);
}

export function figurePairColumns(first: string, second: string): Column<FigurePair>[] {
  return [
    { header: 'Figure', value: (pair) => pair.label },
    { header: first, value: (pair) => pair.first, format: (pair) => pair.format },
    { header: second, value: (pair) => pair.second, format: (pair) => pair.format },
    {
      header: 'Change',
      value: (pair) => (pair.first === null || pair.second === null ? null : pair.second - pair.first),
      format: (pair) => signed(pair.format),
    },
  ];
}

export function differenceColumns(first: string, second: string): Column<Difference>[] {
  return [
    { header: 'Area', value: (row) => row.area },
    { header: 'Item', value: (row) => row.item },
    { header: first, value: (row) => row.first ?? 'none' },
    { header: second, value: (row) => row.second ?? 'none' },
  ];
}

export function verdictOf({ run, matches, failed }: Recomputation): string {
  if (matches) return `Run ${run.id} was recomputed from its record, and every figure is the same.`;
  if (failed) return `Run ${run.id} fails the audit: this version saved it, and now gives other figures.`;
  return `Run ${run.id} was saved by Cantilever ${run.programVersion}, whose calculations differ from those of ${PROGRAM_VERSION}. It stands as saved, and the differences follow.`;
}
