import { monthContaining, type Month } from '../../../shared/domain/months.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { lowerBound } from '../numerics/search.ts';
import { sharedCalendar } from './calendar.ts';
import type { Curve } from './history.ts';

/** Exchanges move an expiry by a few days. */
const LARGEST_SHIFT = 10;

/** Otherwise the market has no rule, or these are constant maturities or another calendar's contracts. */
export function followsCalendar(market: Specification, { months, expiries }: Curve): boolean {
  const calendar = sharedCalendar(market);
  return (
    calendar.hasExpiryRule &&
    months.every((month, at) => Math.abs(calendar.expiryOf(month) - expiries[at]!) <= LARGEST_SHIFT)
  );
}

/**
 * The contracts that trade on `day`, from the front to the last on the curve. One that the exchange lists keeps its
 * rank when it has no quote, unless the calendar cannot tell. A month of gas or power that is in delivery has no rank.
 */
export function nearbyMonths(market: Specification, curve: Curve, day = curve.day): Month[] {
  let first = lowerBound(curve.expiries, day);
  if (market.delivery && curve.months[first] === monthContaining(day)) first++;
  const quoted = [...curve.months.subarray(first)];
  if (quoted.length === 0 || !followsCalendar(market, curve)) return quoted;
  const calendar = sharedCalendar(market);
  // A quoted contract's own last day outranks the rule's.
  const front = Math.max(calendar.nearbys(day, 1)[0]!, (curve.months[first - 1] ?? -Infinity) + 1);
  const months: Month[] = [];
  for (let month = Math.min(front, quoted[0]!), next = 0; month <= quoted.at(-1)!; month++) {
    const isQuoted = month === quoted[next];
    if (isQuoted) next++;
    if (isQuoted || calendar.isListed(month)) months.push(month);
  }
  return months;
}
