import { addWeekdays, type Day } from '../../../../shared/domain/dates.ts';
import { undeliveredShare } from '../../market/delivery-volume.ts';
import { curveAt, indexOnOrBefore, type History } from '../../market/history.ts';
import type { PriceFactor } from '../factor.ts';

/**
 * The price on `day` of what a month in delivery had left to deliver. It starts from the month's quote on the as-of date,
 * and each change of that quote is spread over the volume then left. Undefined where a quote is missing.
 */
export function balancePrice(
  history: History,
  { month, delivery }: PriceFactor,
  asOf: Day,
  day: Day,
): number | undefined {
  function quoteOn(date: Day): number | undefined {
    const { months, settles } = curveAt(history, indexOnOrBefore(history, date));
    return settles[months.indexOf(month)];
  }
  let quote = quoteOn(asOf);
  let price = quote;
  for (let from = asOf, end = Math.min(day, delivery); from < end;) {
    const to = Math.min(addWeekdays(from, 1), end);
    // The exchange often settles a month a day early, once the last day's auction is known.
    const next = quoteOn(to) ?? (to === delivery ? quote : undefined);
    if (price === undefined || quote === undefined || next === undefined) return undefined;
    price += (next - quote) / undeliveredShare(history.market, month, from);
    [from, quote] = [to, next];
  }
  return price;
}
