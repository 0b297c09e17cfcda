import { COUNT, decimal, money, signed } from '../../domain/format.ts';
import { priceFormat } from '../../domain/market.ts';
import { monthLabel } from '../../domain/months.ts';
import type { Notice } from '../../domain/notices/index.ts';
import type {
  Episode,
  Episodes,
  HedgeLeg,
  PositionPnl,
  ScenarioCurve,
  ScenarioDetail,
  SchemeComparison,
  SchemeFigures,
  WhatIf,
} from '../../domain/risk/analyses.ts';
import { SCHEMES } from '../../domain/schemes.ts';
import type { Column } from '../table.ts';
import { measuresAt } from './headline.ts';

export function schemeColumns({ currency, level }: SchemeComparison): Column<SchemeFigures>[] {
  const format = money(currency);
  return [
    { header: 'Scheme', value: (row) => row.scheme },
    { header: 'Method', value: (row) => SCHEMES[row.scheme].name },
    ...measuresAt(level).map(({ key, label, help }) => ({
      header: label,
      value: (row: SchemeFigures) => row.measures?.[key] ?? null,
      format,
      help,
    })),
    { header: 'Scenarios', value: (row) => row.scenarios, format: COUNT },
    {
      header: 'Sampling error of VaR',
      value: (row) => row.standardError,
      format,
      help: 'The standard error that comes from drawing scenarios at random. More draws shrink it.',
    },
  ];
}

/** Why each scheme that has no figures could not run. */
export const schemeFailures = ({ schemes }: SchemeComparison): Notice[] =>
  schemes.flatMap(({ measures, notices }) => (measures ? [] : notices));

export function positionPnlColumns({ currency, positions }: ScenarioDetail): Column<PositionPnl>[] {
  const book: Column<PositionPnl> = { header: 'Book', value: (row) => row.book };
  return [
    { header: 'Position', value: (row) => row.name },
    ...(positions.some((row) => row.book !== null) ? [book] : []),
    { header: 'P&L', value: (row) => row.pnl, format: signed(money(currency)) },
  ];
}

export function curveMoveColumns({ market }: ScenarioCurve): Column<ScenarioCurve['contracts'][number]>[] {
  const format = priceFormat(market);
  return [
    { header: 'Contract', value: (row) => `${market.id} ${monthLabel(row.month)}` },
    { header: 'Today', value: (row) => row.price, format },
    { header: 'Scenario', value: (row) => row.scenarioPrice, format },
    { header: 'Move', value: (row) => row.scenarioPrice - row.price, format: signed(format) },
  ];
}

export function episodeColumns({ currency, episodes }: Episodes): Column<Episode>[] {
  const proxies: Column<Episode> = { header: 'By proxy', value: (row) => row.proxies ?? '' };
  return [
    { header: 'From', value: (row) => row.from, format: 'date' },
    { header: 'To', value: (row) => row.to, format: 'date' },
    { header: 'P&L', value: (row) => row.pnl, format: signed(money(currency)) },
    ...(episodes.some((row) => row.proxies) ? [proxies] : []),
  ];
}

export interface WhatIfRow {
  readonly label: string;
  readonly before: number;
  readonly after: number;
}

export function whatIfRows({ level, before, after }: WhatIf): WhatIfRow[] {
  return measuresAt(level).map(({ key, label }) => ({ label, before: before[key], after: after[key] }));
}

export function whatIfColumns(currency: string): Column<WhatIfRow>[] {
  const format = money(currency);
  return [
    { header: 'Measure', value: (row) => row.label },
    { header: 'Now', value: (row) => row.before, format },
    { header: 'With the trades', value: (row) => row.after, format },
    { header: 'Change', value: (row) => row.after - row.before, format: signed(format) },
  ];
}

export const HEDGE_COLUMNS: Column<HedgeLeg>[] = [
  { header: 'Contract', value: (row) => `${row.market} ${monthLabel(row.month)}` },
  { header: 'Trade', value: (row) => (row.lots === 0 ? 'None' : row.lots > 0 ? 'Buy' : 'Sell') },
  {
    header: 'Lots',
    value: (row) => row.lots,
    format: (row) => signed(Number.isInteger(row.lots) ? COUNT : decimal(2)),
  },
  { header: 'Before rounding', value: (row) => row.exactLots, format: signed(decimal(2)) },
];
