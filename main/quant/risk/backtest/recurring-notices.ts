import type { IsoDate } from '../../../../shared/domain/dates.ts';
import type { Notice } from '../../../../shared/domain/notices/index.ts';

/** The notices of thousands of forecasts, as the first of each code, market and model, with a count of its dates. */
export class RecurringNotices {
  private readonly kinds = new Map<string, { first: Notice; from: IsoDate; dates: Set<IsoDate> }>();

  add(date: IsoDate, notices: readonly Notice[]): void {
    for (const first of notices) {
      const kind = [first.code, 'market' in first && first.market, 'model' in first && first.model].join();
      if (!this.kinds.has(kind)) this.kinds.set(kind, { first, from: date, dates: new Set() });
      this.kinds.get(kind)!.dates.add(date);
    }
  }

  list(): Notice[] {
    return [...this.kinds.values()].map(({ first, from, dates }) => ({
      ...first,
      recurs: { from, count: dates.size },
    }));
  }
}
