import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { countOf } from '../../../shared/domain/format.ts';
import { contractLabel } from '../../../shared/domain/months.ts';
import { curveAt, type Curve, type History } from '../../quant/market/history.ts';
import type { Finding } from './differences.ts';

function describeDays(days: readonly Day[]): string | null {
  const [first] = days;
  const last = days.at(-1);
  if (first === undefined || last === undefined) return null;
  return first === last ? toIso(first) : `${countOf(days.length, 'day')}, ${toIso(first)} to ${toIso(last)}`;
}

const sameNumbers = (a: Int32Array | Float64Array, b: ArrayLike<number>): boolean =>
  a.length === b.length && a.every((value, i) => value === b[i]);

function* curveFindings(market: string, first: Curve, second: Curve): Generator<Finding> {
  if (sameNumbers(first.settles, second.settles) && sameNumbers(first.expiries, second.expiries)) return;
  for (const month of new Set([...first.months, ...second.months])) {
    const [i, j] = [first.months.indexOf(month), second.months.indexOf(month)];
    const [was, is] = [first.expiries[i], second.expiries[j]];
    const item = `${market} ${contractLabel(month)} on ${toIso(first.day)}`;
    if (first.settles[i] !== second.settles[j]) {
      yield { item, first: first.settles[i]?.toString() ?? null, second: second.settles[j]?.toString() ?? null };
    } else if (was !== is && was !== undefined && is !== undefined) {
      yield { item: `${item}, expiry`, first: toIso(was), second: toIso(is) };
    }
  }
}

/** The days that only one history has, then each quote that was revised, the newest first. */
export function* priceFindings(
  market: string,
  first: History | undefined,
  second: History | undefined,
): Generator<Finding> {
  const placesOf = (history?: History): Map<Day, number> =>
    new Map(Array.from(history?.days ?? [], (day, i) => [day, i]));
  const [inFirst, inSecond] = [placesOf(first), placesOf(second)];
  const onlyFirst = describeDays([...inFirst.keys()].filter((day) => !inSecond.has(day)));
  const onlySecond = describeDays([...inSecond.keys()].filter((day) => !inFirst.has(day)));
  if (onlyFirst ?? onlySecond) yield { item: `${market} days in one run only`, first: onlyFirst, second: onlySecond };
  if (!first || !second) return;
  for (const [day, i] of [...inFirst].reverse()) {
    const j = inSecond.get(day);
    if (j !== undefined) yield* curveFindings(market, curveAt(first, i), curveAt(second, j));
  }
}
