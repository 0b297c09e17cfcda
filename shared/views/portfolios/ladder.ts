import type { ChartSpec } from '../../contract/chart-spec.ts';
import { decimal, money, signed } from '../../domain/format.ts';
import { contractLabel, monthLabel, toMonth, type IsoMonth } from '../../domain/months.ts';
import { netLots, type FactorExposure, type LadderRung } from '../../domain/portfolios/valuation.ts';
import type { Column } from '../table.ts';

export const LOTS = decimal(2);

/** One contract month across the markets, or the total of all months. */
export interface LadderRow {
  readonly label: string;
  readonly lots: Readonly<Record<string, number>>;
}

const marketsIn = (ladder: readonly LadderRung[]): string[] => [...new Set(ladder.map((rung) => rung.market))];
const monthsIn = (ladder: readonly LadderRung[]): IsoMonth[] => [...new Set(ladder.map((rung) => rung.month))].sort();

const rowOf = (label: string, rungs: readonly LadderRung[]): LadderRow => ({ label, lots: netLots(rungs) });

/** Months down and markets across, ending with each market's net. Lots of different markets are never added. */
export function ladderTable(ladder: readonly LadderRung[]): { columns: Column<LadderRow>[]; rows: LadderRow[] } {
  const months = monthsIn(ladder).map((month) =>
    rowOf(
      monthLabel(month),
      ladder.filter((rung) => rung.month === month),
    ),
  );
  return {
    columns: [
      { header: 'Contract', value: (row) => row.label },
      ...marketsIn(ladder).map((market) => ({
        header: `${market} (lots)`,
        value: (row: LadderRow) => row.lots[market] ?? null,
        format: LOTS,
        help: 'The futures that move as the positions do. A date between two contracts is shared between them.',
      })),
    ],
    rows: [...months, rowOf('Net', ladder)],
  };
}

/** Every month from the first to the last has its place, so that distance on the axis is time. */
export function ladderChart(ladder: readonly LadderRung[]): ChartSpec {
  const months = monthsIn(ladder).map(toMonth);
  const [first = 0] = months;
  const categories = Array.from({ length: (months.at(-1) ?? -1) - first + 1 }, (_, i) => contractLabel(first + i));
  const markets = marketsIn(ladder);
  return {
    title: 'Delta by contract month',
    x: { kind: 'category', title: 'Contract', categories },
    y: {
      kind: 'number',
      title: markets.length === 1 ? `${markets.join()} delta (lots)` : 'Delta (lots)',
      format: LOTS,
    },
    series: markets.map((market) => ({
      kind: 'bar',
      name: market,
      points: ladder.filter((rung) => rung.market === market).map((rung) => [monthLabel(rung.month), rung.lots]),
    })),
  };
}

export function exposureColumns(currency: string): Column<FactorExposure>[] {
  const format = signed(money(currency));
  return [
    { header: 'Market', value: (row) => row.market },
    { header: 'Risk', value: (row) => (row.parent === null ? 'Flat price' : `Basis to ${row.parent}`) },
    { header: 'Level', value: (row) => row.level, format, help: 'The gain when every price rises by 1.' },
    {
      header: 'Slope',
      value: (row) => row.slope,
      format,
      help: 'The gain when each price rises by its years to delivery: the curve steepens by 1 a year.',
    },
    {
      header: 'Curvature',
      value: (row) => row.curvature,
      format,
      help: 'The gain when each price rises by the square of its years to delivery.',
    },
  ];
}
