import type { Day } from '../../../shared/domain/dates.ts';
import { deliveryMonth, tenorDelivery, type Maturity } from '../../../shared/domain/maturities.ts';
import { monthContaining, toIsoMonth } from '../../../shared/domain/months.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { GrowingSeries, lastDayOf, within, type DailySeries } from './daily-series.ts';
import type { History } from './history.ts';

/** The settlements of one contract, or at one constant maturity. */
export interface ContractSeries {
  readonly maturity: Maturity;
  /** The last trading day. A constant maturity has none. */
  readonly expiry: Day | null;
  readonly prices: DailySeries;
}

/** The series that have prices from `from` to `to`, cut to those days and to their expiries, nearest first. */
export function liveSeries(series: readonly ContractSeries[], from = -Infinity, to = Infinity): ContractSeries[] {
  const order = ({ maturity, expiry }: ContractSeries): number => expiry ?? tenorDelivery(maturity, 0);
  return series
    .map((one) => ({ ...one, prices: within(one.prices, from, Math.min(to, one.expiry ?? Infinity)) }))
    .filter(({ prices }) => prices.values.length > 0)
    .sort((a, b) => order(a) - order(b));
}

function countValues(counts: Int32Array, start: number, values: Float64Array): void {
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) counts[start + i]!++;
}

/** The days on which any of the series has a price, and where each day's quotes start when packed end to end. */
export function tradingDays(series: readonly DailySeries[]): Pick<History, 'days' | 'starts'> {
  const first = series.reduce((day, one) => Math.min(day, one.first), Infinity);
  const last = series.reduce((day, one) => Math.max(day, lastDayOf(one)), -Infinity);
  const counts = new Int32Array(Math.max(last - first + 1, 0));
  series.forEach((one) => countValues(counts, one.first - first, one.values));
  const days: Day[] = [];
  const starts = [0];
  for (let i = 0; i < counts.length; i++) {
    if (counts[i] === 0) continue;
    starts.push(starts[days.length]! + counts[i]!);
    days.push(first + i);
  }
  return { days: Int32Array.from(days), starts: Int32Array.from(starts) };
}

/** Puts a series' quotes into a history. `nextIndex` has the free place in each day's curve, from the series' first day on. */
function place({ months, expiries, settles }: History, series: ContractSeries, nextIndex: Int32Array): void {
  const { maturity, expiry } = series;
  const { first, values } = series.prices;
  const month = deliveryMonth(maturity, first);
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    const at = nextIndex[i]!++;
    settles[at] = values[i]!;
    expiries[at] = expiry ?? tenorDelivery(maturity, first + i);
    months[at] = expiry === null ? monthContaining(expiries[at]) : month;
  }
}

/** Turns series, as `liveSeries` gives them, into daily curves. */
export function packHistory(market: Specification, series: readonly ContractSeries[]): History {
  const { days, starts } = tradingDays(series.map(({ prices }) => prices));
  const size = starts[days.length]!;
  // In shared memory, so that the threads of one run hold the prices once.
  const [months, expiries] = [
    new Int32Array(new SharedArrayBuffer(4 * size)),
    new Int32Array(new SharedArrayBuffer(4 * size)),
  ];
  const settles = new Float64Array(new SharedArrayBuffer(8 * size));
  const origin = days[0] ?? 0;
  const nextIndex = new Int32Array((days.at(-1) ?? 0) - origin + 1);
  for (let i = 0; i < days.length; i++) nextIndex[days[i]! - origin] = starts[i]!;
  const history = { market, days, starts, months, expiries, settles };
  series.forEach((one) => place(history, one, nextIndex.subarray(one.prices.first - origin)));
  return history;
}

/** A history of contracts, taken apart into a series for each. */
export function unpackHistory(history: History): ContractSeries[] {
  const byMonth = new Map<number, ContractSeries & { prices: GrowingSeries }>();
  history.days.forEach((day, index) => {
    for (let i = history.starts[index]!; i < history.starts[index + 1]!; i++) {
      const month = history.months[i]!;
      if (!byMonth.has(month)) {
        byMonth.set(month, { maturity: toIsoMonth(month), expiry: history.expiries[i]!, prices: new GrowingSeries() });
      }
      byMonth.get(month)!.prices.set(day, history.settles[i]!);
    }
  });
  return [...byMonth.values()].map((series) => ({ ...series, prices: within(series.prices) }));
}
