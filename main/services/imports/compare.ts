import { toIso, type Day, type IsoDate } from '../../../shared/domain/dates.ts';
import type { MarketReport, Revision } from '../../../shared/domain/imports/report.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import { liveSeries, type ContractSeries } from '../../quant/market/contract-series.ts';
import { EMPTY_SERIES, forEachValue, lastDayOf, mapValues, overlay, valueOn } from '../../quant/market/daily-series.ts';
import type { Db } from '../../store/database.ts';
import { readSeries, type StoredSeries } from '../../store/series.ts';

const REVISIONS_SHOWN = 500;
const POINTS_PLOTTED = 800;

export interface Comparison extends Pick<MarketReport, 'added' | 'revised' | 'unchanged' | 'expiries' | 'revisions'> {
  /** What is to be stored. */
  readonly series: readonly StoredSeries[];
  readonly changesWorkspace: boolean;
  readonly afterExpiry: number;
}

export function largest<Row extends Pick<Revision, 'stored' | 'revised'>>(revisions: Row[]): Row[] {
  const size = ({ stored, revised }: Row): number => Math.abs(revised - stored);
  return revisions.sort((a, b) => size(b) - size(a)).slice(0, REVISIONS_SHOWN);
}

/** How the files' series differ from those stored. With `keepStored`, a price that differs is dropped from the files'. */
export function compareWithStored(
  db: Db,
  market: string,
  incoming: readonly StoredSeries[],
  keepStored: boolean,
  progress: Progress,
): Comparison {
  const counts = { added: 0, revised: 0, unchanged: 0, afterExpiry: 0 };
  const expiries = { added: 0, revised: 0, unchanged: 0 };
  let revisions: Revision[] = [];
  let changes = 0;
  const series = incoming.map((one, i) => {
    progress(i / incoming.length);
    const stored = readSeries(db, market, one.maturity);
    const before = stored?.prices ?? EMPTY_SERIES;
    if (one.expiryIsStated) {
      expiries[stored && stored.expiry !== one.expiry ? 'revised' : stored?.expiryIsStated ? 'unchanged' : 'added']++;
    }
    forEachValue(one.prices, (price, day) => {
      const old = valueOn(before, day);
      const outcome = Number.isNaN(old) ? 'added' : old === price ? 'unchanged' : 'revised';
      if (outcome === 'added' || (outcome === 'revised' && !keepStored)) changes++;
      const isLate = day > (one.expiry ?? Infinity);
      counts[isLate ? 'afterExpiry' : outcome]++;
      if (outcome === 'revised' && !isLate)
        revisions.push({ date: toIso(day), maturity: one.maturity, stored: old, revised: price });
    });
    if (revisions.length > 10 * REVISIONS_SHOWN) revisions = largest(revisions);
    const isKept = (price: number, day: Day): boolean =>
      !Number.isNaN(valueOn(before, day)) && valueOn(before, day) !== price;
    return keepStored
      ? { ...one, prices: mapValues(one.prices, (price, day) => (isKept(price, day) ? NaN : price)) }
      : one;
  });
  return {
    ...counts,
    expiries,
    revisions: largest(revisions),
    series,
    changesWorkspace: changes + expiries.added + expiries.revised > 0,
  };
}

/** Enough of the series to see at a glance whether they were read rightly. */
export function outline(
  series: readonly ContractSeries[],
): Pick<MarketReport, 'from' | 'to' | 'maturities' | 'front' | 'lastCurve'> {
  const live = liveSeries(series);
  const nearest = overlay(live.map(({ prices }) => prices).reverse());
  const [first, last] = [nearest.first, lastDayOf(nearest)];
  const step = nearest.values.length / POINTS_PLOTTED;
  const front: [IsoDate, number][] = [];
  let due = first;
  forEachValue(nearest, (price, day) => {
    if (day < due && day !== last) return;
    front.push([toIso(day), price]);
    due = day + step;
  });
  return {
    from: front[0]?.[0] ?? null,
    to: front.at(-1)?.[0] ?? null,
    maturities: live.map(({ maturity }) => maturity),
    front,
    lastCurve: live
      .map(({ maturity, prices }) => [maturity, valueOn(prices, last)] as const)
      .filter(([, price]) => !Number.isNaN(price)),
  };
}
