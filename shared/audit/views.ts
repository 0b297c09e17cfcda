import type { ChartSpec } from '../charts/spec.ts';
import { formatMoment, formatNumber, signed } from '../format.ts';
import type { RunHeader, RunKindName } from '../runs.ts';
import type { Column } from '../table.ts';
import { PROGRAM_VERSION } from '../version.ts';
import type { Difference, FigurePair, Recomputation } from './findings.ts';

export const KIND_LABELS: Readonly<Record<RunKindName, string>> = {
  risk: 'Risk',
  backtest: 'Backtest',
  calibration: 'Calibration',
};

function headline({ figures: [figure] }: RunHeader): string {
  return figure ? `${figure.label}: ${formatNumber(figure.value, figure.format)}` : '';
}

export const RUN_COLUMNS: readonly Column<RunHeader>[] = [
  { header: 'Run', value: (run) => run.id },
  { header: 'Kind', value: (run) => KIND_LABELS[run.kind] },
  { header: 'Subject', value: (run) => run.subject },
  { header: 'As of', value: (run) => run.asOf, format: 'date' },
  { header: 'Settings', value: (run) => run.title },
  { header: 'Result', value: headline },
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

export function verdictOf({ run, matches }: Recomputation): string {
  if (matches) return `Run ${run.id} was recomputed from its record, and every figure is the same.`;
  return `Run ${run.id}, saved by Cantilever ${run.programVersion}, gives other figures in ${PROGRAM_VERSION}.`;
}

/** VaR and ES by as-of date: a line for each choice of settings, from the newest run of each date. */
export function riskHistoryChart(newestFirst: readonly RunHeader[]): ChartSpec | undefined {
  const format = newestFirst[0]?.figures[0]?.format;
  if (!format) return undefined;
  const runs = newestFirst.filter((run) => run.figures[0]?.format.currency === format.currency);
  const series = [...new Set(runs.map((run) => run.title))].flatMap((title, colour) => {
    const byDate = new Map(
      runs
        .filter((run) => run.title === title)
        .reverse()
        .map((run) => [run.asOf, run]),
    );
    const dated = [...byDate.values()].sort((a, b) => a.asOf.localeCompare(b.asOf));
    return [
      { key: 'var', name: `VaR (${title})`, dashed: false },
      { key: 'es', name: `ES (${title})`, dashed: true },
    ].map(({ key, name, dashed }) => ({
      kind: 'line' as const,
      name,
      colour,
      dashed,
      markers: dated.length <= 60,
      points: dated.map((run) => [run.asOf, run.figures.find((figure) => figure.key === key)?.value ?? null] as const),
    }));
  });
  return {
    title: 'VaR through time',
    x: { kind: 'date', title: 'As-of date' },
    y: { kind: 'number', title: `Loss (${format.currency ?? ''})`, format, min: 0 },
    series,
  };
}
