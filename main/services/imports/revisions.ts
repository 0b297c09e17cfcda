import { isDeepStrictEqual } from 'node:util';
import { toIso, type IsoDate } from '../../../shared/domain/dates.ts';
import type { PointRevision, Revised } from '../../../shared/domain/imports/report.ts';
import { curveKey, type ExchangeQuote, type Rates, type ZeroCurve } from '../../../shared/domain/rates.ts';
import { smileKey, termLabel, type QuotedSmile } from '../../../shared/domain/surfaces.ts';
import { slicesEndingAt, type SurfaceHistory } from '../../quant/market/surfaces/surface.ts';
import { interpolate } from '../../quant/numerics/search.ts';
import { isSameItem } from '../../store/observations.ts';
import { largest } from './compare.ts';

/** How to match items of one kind with those stored, and to say where a pair differs. */
interface Changes<Item> {
  keyOf(item: Item): string | number;
  isSame(stored: Item, given: Item): boolean;
  pointsOf(stored: Item, given: Item): PointRevision[];
}

type Line = readonly [xs: readonly number[], ys: readonly number[]];

/** Each line is read at the other's points too, so that a point gained or lost shows. */
const along = (date: IsoDate, stored: Line, given: Line, label: (x: number) => string): PointRevision[] =>
  [...given[0], ...stored[0]].map((x) => ({
    date,
    point: label(x),
    stored: interpolate(...stored, x),
    revised: interpolate(...given, x),
  }));

const short = (value: number): number => Number(value.toPrecision(4));

export const EXCHANGE_CHANGES: Changes<ExchangeQuote> = {
  keyOf: ([day]) => day,
  isSame: isSameItem,
  pointsOf: ([day, stored], [, revised]) => [{ date: toIso(day), point: 'Spot', stored, revised }],
};

export const CURVE_CHANGES: Changes<ZeroCurve> = {
  keyOf: curveKey,
  isSame: isDeepStrictEqual,
  pointsOf: (stored, { date, currency = '', years, rates }) =>
    along(date, [stored.years, stored.rates], [years, rates], (at) =>
      `${currency} ${at < 1 ? `${short(12 * at)}M` : `${short(at)}Y`}`.trim(),
    ),
};

/** Settlements are compared by the volatilities that they imply. */
export const smileChanges = (history: SurfaceHistory, rates: Rates): Changes<QuotedSmile> => ({
  keyOf: smileKey,
  isSame: isSameItem,
  pointsOf(stored, given) {
    const [before, after] = [stored, given].flatMap((smile) =>
      slicesEndingAt({ ...history, smiles: [smile] }, 0, rates).map((slice): Line => [
        slice.logMoneyness,
        slice.volatilities,
      ]),
    );
    const label = (at: number): string => `${termLabel(given.term)} at ${short(100 * Math.exp(at))}%`;
    return before && after ? along(toIso(given.day), before, after, label) : [];
  },
});

/** The items to store, and how they differ from those that are there. */
export function compared<Item>(
  changes: Changes<Item>,
  stored: readonly Item[],
  given: readonly Item[],
  keepStored = false,
): [Item[], Revised] {
  const byKey = new Map(stored.map((item) => [changes.keyOf(item), item]));
  const counts = { added: 0, revised: 0, unchanged: 0 };
  const revisions: PointRevision[] = [];
  const kept = given.filter((item) => {
    const before = byKey.get(changes.keyOf(item));
    const outcome = before === undefined ? 'added' : changes.isSame(before, item) ? 'unchanged' : 'revised';
    counts[outcome]++;
    if (before === undefined || outcome !== 'revised') return true;
    revisions.push(...largest(changes.pointsOf(before, item)).slice(0, 1));
    return !keepStored;
  });
  return [kept, { ...counts, revisions: largest(revisions) }];
}
