import type { Day } from '../../shared/domain/dates.ts';
import { Failure } from '../../shared/domain/errors.ts';
import { COUNT, formatNumber } from '../../shared/domain/format.ts';
import { IMPORT_LIMITS } from '../../shared/domain/imports/limits.ts';
import type { GrowingSeries } from '../quant/market/daily-series.ts';

const WHAT = {
  quotes: 'prices',
  rates: 'rates and option quotes',
  contracts: 'series',
  contractDays: "days between contracts' first and last prices",
};
type Resource = keyof typeof WHAT;

/** Holds an import within its limits, so that it is refused before it runs out of memory. */
export class Budget {
  private readonly limits: Record<Resource, number>;
  private readonly used = { quotes: 0, rates: 0, contracts: 0, contractDays: 0 };

  constructor(limits: Record<Resource, number> = IMPORT_LIMITS) {
    this.limits = limits;
  }

  spend(resource: Resource, amount = 1): void {
    if ((this.used[resource] += amount) <= this.limits[resource]) return;
    throw new Failure(
      'too-large',
      `The files hold more than ${formatNumber(this.limits[resource], COUNT)} ${WHAT[resource]}, the limit for one import.`,
      'Import them a market or a few years at a time.',
    );
  }

  put(series: GrowingSeries, day: Day, price: number): void {
    const before = series.values.length;
    series.set(day, price);
    this.spend('quotes');
    if (series.values.length > before) this.spend('contractDays', series.values.length - before);
  }
}
