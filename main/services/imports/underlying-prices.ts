import { once } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import { monthOfYear, yearOf, type Month } from '../../../shared/domain/months.ts';
import { datesOf } from '../../../shared/domain/notices/definition.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { monthOn } from '../../files/contract-names.ts';
import type { NamedSeries } from '../../files/layouts/layout.ts';
import type { Notes } from '../../files/notes.ts';
import type { Reading } from '../../files/read-files.ts';
import { sharedCalendar } from '../../quant/market/calendar.ts';
import { forEachValue, GrowingSeries } from '../../quant/market/daily-series.ts';
import { curveAt, indexOnOrBefore, type Curve } from '../../quant/market/history.ts';
import { lowerBound } from '../../quant/numerics/search.ts';
import type { Db } from '../../store/database.ts';
import { findMarket } from '../../store/markets.ts';
import { priceSourceOf, quotedMarkets, readHistory } from '../../store/quotes.ts';
import { datingOf, isPremium, type Placing } from './smiles.ts';
import type { SurfaceRoute } from './surface-routes.ts';

type Prices = Map<Day, Map<Month, number>>;

function put(prices: Prices, day: Day, month: Month, price: number): void {
  prices.set(day, (prices.get(day) ?? new Map<Month, number>()).set(month, price));
}

function pricesIn(db: Db, series: readonly NamedSeries[], market: Specification, dayOf: (day: Day) => Day): Prices {
  const prices: Prices = new Map();
  for (const { name, prices: quoted } of series) {
    if (name.kind !== 'month' || (name.root !== undefined && findMarket(db, name.root)?.id !== market.id)) continue;
    forEachValue(quoted, (price, day) => put(prices, dayOf(day), monthOn(name, day), price));
  }
  return prices;
}

function asSeries(prices: Prices, root: string, place: string): NamedSeries[] {
  const byMonth = new Map<Month, GrowingSeries>();
  for (const [day, curve] of prices) {
    for (const [month, price] of curve) {
      if (!byMonth.has(month)) byMonth.set(month, new GrowingSeries());
      byMonth.get(month)?.set(day, price);
    }
  }
  return [...byMonth].map(([month, series]) => ({
    name: { kind: 'month', root, monthOfYear: monthOfYear(month), yearDigits: String(yearOf(month)) },
    place,
    prices: series,
  }));
}

export interface Underlyings {
  readonly forwardOf: Placing['forwardOf'];
  /** The futures prices that come with the options, for days that have no others. */
  readonly series: readonly NamedSeries[];
}

/** The prices that a market's options are on: the workspace's, or else those that the files have beside them. */
export function underlyingsOf(
  db: Db,
  { market, groups }: SurfaceRoute,
  readings: readonly Reading[],
  notes: Notes,
): Underlyings {
  const isQuoted = quotedMarkets(db).some(({ id }) => id === priceSourceOf(db, market.id));
  const history = once(() => (isQuoted ? readHistory(db, market) : null));
  function storedCurve(day: Day): Curve | undefined {
    const stored = history();
    const index = stored ? indexOnOrBefore(stored, day) : -1;
    return stored?.days[index] === day ? curveAt(stored, index) : undefined;
  }
  const calendar = sharedCalendar(market);
  const dayBefore = (day: Day): Day => (calendar.isBusinessDay(day - 1) ? day - 1 : dayBefore(day - 1));
  const inFiles = once(() =>
    pricesIn(
      db,
      readings.flatMap(({ series }) => series),
      market,
      (day) => day,
    ),
  );
  const priors = once(() =>
    pricesIn(
      db,
      readings.flatMap(({ priorSeries }) => priorSeries),
      market,
      dayBefore,
    ),
  );

  // A lone future beside a smile would make a thin day among whole curves, so it serves only a market with no prices.
  const extra: Prices = new Map();
  const unpriced = new Set<Day>();
  for (const smile of groups.flatMap(({ smiles }) => smiles)) {
    const { day, forward } = smile;
    const isSettlement = smile.quotes.some(isPremium);
    if (!isSettlement && (forward === undefined || isQuoted || inFiles().size > 0)) continue;
    if (storedCurve(day) ?? inFiles().has(day)) continue;
    const [{ future }, prior] = [datingOf(smile, market), priors().get(day)];
    if (prior) extra.set(day, prior);
    else if (forward === undefined || future === undefined) unpriced.add(day);
    else if (calendar.isBusinessDay(day)) put(extra, day, future, Number(forward.toPrecision(12)));
  }
  if (extra.size > 0) notes.warn('underlying-prices', { market: market.id, days: extra.size });
  if (unpriced.size > 0) notes.warn('options-without-futures', { market: market.id, dates: datesOf([...unpriced]) });
  return {
    series: asSeries(extra, market.id, groups[0]?.reading.label ?? ''),
    forwardOf(day, expiry, future) {
      const given = inFiles().get(day) ?? extra.get(day);
      const month = future ?? (given && calendar.hasExpiryRule ? calendar.nearbys(expiry, 1)[0] : undefined);
      const curve = storedCurve(day);
      const index = future === undefined ? lowerBound(curve?.expiries ?? [], expiry) : curve?.months.indexOf(future);
      return (month === undefined ? undefined : given?.get(month)) ?? curve?.settles[index ?? -1];
    },
  };
}
