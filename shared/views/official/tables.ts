import { BASEL_DAYS, isTooShort } from '../../domain/backtests/settings.ts';
import { COUNT, countOf, formatNumber, money, signed, type NumberFormat } from '../../domain/format.ts';
import { notice, type Notice } from '../../domain/notices/index.ts';
import { DAY_STATUSES, describeRemark } from '../../domain/official/days.ts';
import type {
  Breach,
  OfficialDay,
  Remark,
  ReportedBacktest,
  ReportedForecast,
  RunStanding,
} from '../../domain/official/days.ts';
import { describeLimit, limitFormat } from '../../domain/risk/limits.ts';
import { describeNotice } from '../notices/index.ts';
import type { Column } from '../table.ts';

const loss = ({ currency }: { currency: string }): NumberFormat => money(currency);
const gain = ({ currency }: { currency: string }): NumberFormat => signed(money(currency));

function noteOn({ reason, supersedes, accepted, notices, status }: OfficialDay): string | null {
  const parts = [
    supersedes !== null && `Replaces run ${supersedes}.`,
    reason,
    accepted && `Accepted: ${describeRemark(accepted)}`,
    status !== 'official' && notices[0] && describeNotice(notices[0]),
  ];
  return parts.filter(Boolean).join(' ') || null;
}

export const DAY_COLUMNS: readonly Column<OfficialDay>[] = [
  { header: 'As of', value: (day) => day.asOf, format: 'date' },
  { header: 'Status', value: (day) => DAY_STATUSES[day.status] },
  { header: 'VaR', value: (day) => day.var, format: loss },
  { header: 'ES', value: (day) => day.es, format: loss },
  { header: 'P&L', value: (day) => day.pnl, format: gain },
  { header: 'Breaches', value: (day) => day.breaches, format: COUNT },
  { header: 'Run', value: (day) => day.runId },
  { header: 'Note', value: noteOn },
];

const BREACH_STATUSES: Readonly<Record<Breach['status'], string>> = {
  open: 'Open',
  ended: 'Ended',
  withdrawn: 'Withdrawn',
};
const amountOf = ({ limit, currency }: Breach): NumberFormat => limitFormat(limit, currency);
const commentsOn = ({ comments }: { comments: readonly Remark[] }): string | null =>
  comments.map(describeRemark).join('; ') || null;

export const BREACH_COLUMNS: readonly Column<Breach>[] = [
  { header: 'Limit on', value: (breach) => describeLimit(breach.limit) },
  { header: 'Owner', value: (breach) => breach.limit.owner ?? null },
  { header: 'From', value: (breach) => breach.from, format: 'date' },
  { header: 'Days', value: (breach) => breach.days, format: COUNT, help: 'Official days in breach.' },
  { header: 'Limit', value: (breach) => breach.limit.amount, format: amountOf },
  { header: 'Over by', value: (breach) => breach.excess, format: amountOf, help: 'On its worst day.' },
  {
    header: 'Status',
    value: (breach) => BREACH_STATUSES[breach.status],
    help: 'Withdrawn: it was reported, and a rerun of that day no longer shows it.',
  },
  { header: 'Comment', value: commentsOn },
  { header: 'Sign-off', value: ({ signOff }) => signOff && describeRemark(signOff) },
];

const EXCEEDED = { hypothetical: 'Hypothetical', actual: 'Actual' } as const;

export const FORECAST_COLUMNS: readonly Column<ReportedForecast>[] = [
  { header: 'As of', value: (row) => row.asOf, format: 'date' },
  { header: 'Reported VaR', value: (row) => row.var, format: loss },
  { header: 'P&L on', value: (row) => row.date, format: 'date' },
  {
    header: 'Hypothetical',
    value: (row) => row.hypothetical,
    format: gain,
    help: 'On the reported positions, had nothing been traded.',
  },
  { header: 'Actual', value: (row) => row.actual, format: gain, help: 'With the day’s trading, as it was reported.' },
  {
    header: 'Exceeded by',
    value: ({ exceeded }) => (exceeded.length > 1 ? 'Both' : exceeded[0] ? EXCEEDED[exceeded[0]] : null),
  },
  { header: 'Comment', value: commentsOn },
];

export function describeReportedBacktest({ days, exceedances, trafficLight }: ReportedBacktest): string {
  if (days === 0) return 'There is nothing to test until two days are official.';
  const counts = `In ${countOf(days, 'day')}, the reported VaR was exceeded ${countOf(exceedances.hypothetical, 'time')} by hypothetical P&L and ${countOf(exceedances.actual, 'time')} by actual P&L.`;
  if (!trafficLight) return `${counts} The traffic light needs VaR at 99%.`;
  if (isTooShort(trafficLight)) return `${counts} That is too few days for the traffic light.`;
  return `${counts} The traffic light is ${trafficLight.zone}, on ${trafficLight.days === BASEL_DAYS ? 'the last' : `${trafficLight.days} of the usual`} ${BASEL_DAYS} days.`;
}

/** Where a run stands in the record, for one who is looking at it. */
export function describeStanding({ day, relation }: RunStanding): string {
  if (!day) return 'Not official: the evening run has not reported this day.';
  const reported = `${formatNumber(day.var, loss(day))} (run ${day.runId})`;
  if (relation === 'recomputed')
    return `Recomputed, and not what was reported. The official VaR of ${day.asOf} is ${reported}.`;
  if (relation === 'superseded')
    return `Superseded. The official VaR of ${day.asOf} is ${reported}. ${day.reason ?? ''}`.trim();
  const state =
    day.status === 'provisional'
      ? 'Provisional: do not rely on these figures yet.'
      : `Official: as reported for ${day.asOf}.`;
  return [
    state,
    day.supersedes !== null && `It replaces run ${day.supersedes}.`,
    day.reason,
    day.accepted && `Accepted: ${describeRemark(day.accepted)}`,
  ]
    .filter(Boolean)
    .join(' ');
}

export const standingNotices = ({ day, relation }: RunStanding): Notice[] =>
  day && (relation === 'recomputed' || relation === 'superseded')
    ? [notice('recomputed', { asOf: day.asOf, var: day.var, currency: day.currency, runId: day.runId })]
    : [];
