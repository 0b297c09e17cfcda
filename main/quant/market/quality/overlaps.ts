import { toIso } from '../../../../shared/domain/dates.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import { firstDayOf } from '../../../../shared/domain/months.ts';
import { lengthOf, periodLabel } from '../../../../shared/domain/periods.ts';
import type { Specification } from '../../../../shared/domain/specifications.ts';
import type { ContractSeries } from '../contract-series.ts';
import { disagrees, periodHistory, type ProductQuote } from '../period-history.ts';
import { priceText, runsOf, type Flag } from './scan.ts';

/** Products whose quote is not the mean of the shorter ones that deliver the same, in a flag for each run of days. */
export function disagreements(market: Specification, series: readonly ContractSeries[]): Flag[] {
  const found: (ProductQuote & { index: number })[] = [];
  let index = 0;
  const history = periodHistory(market, series, (products) => {
    found.push(...products.filter((product) => disagrees(market, product)).map((product) => ({ ...product, index })));
    index++;
  });
  found.sort((a, b) => a.first - b.first || a.last - b.last || a.day - b.day);
  const runs = runsOf(
    found,
    (one, before) => one.first === before.first && one.last === before.last && one.index === before.index + 1,
  );
  const gap = ({ settle, implied }: ProductQuote): number => Math.abs(settle - implied);
  return runs.map((run): Flag => {
    const worstFirst = [...run].sort((a, b) => gap(b) - gap(a));
    const worst = worstFirst[0]!;
    const others = run.length > 1 ? ` It is less far out on ${countOf(run.length - 1, 'other day')}.` : '';
    return {
      kind: 'overlap',
      from: run[0]!.day,
      to: run.at(-1)!.day,
      message:
        `${periodLabel(worst)} is quoted at ${priceText(history, worst.settle)} on ${toIso(worst.day)}, but shorter ` +
        `products make it ${priceText(history, worst.implied)}, which is used.${others}`,
      quotes: worstFirst.map(({ day, first, settle }) => ({
        day,
        month: first,
        span: lengthOf(worst),
        expiry: firstDayOf(first) - 1,
        settle,
      })),
    };
  });
}
