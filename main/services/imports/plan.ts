import { isDeepStrictEqual } from 'node:util';
import { Failure, required } from '../../../shared/domain/errors.ts';
import { totalCounts, type ImportReport, type RatesReport } from '../../../shared/domain/imports/report.ts';
import { partOf } from '../../../shared/domain/progress.ts';
import { curveKey, type ZeroCurve } from '../../../shared/domain/rates.ts';
import { describeSkipped } from '../../../shared/views/imports/tables.ts';
import { describeNotice } from '../../../shared/views/notices/index.ts';
import { Notes } from '../../files/notes.ts';
import { Question } from '../../files/question.ts';
import type { Reading } from '../../files/read-files.ts';
import { badInput } from '../../files/sheet.ts';
import type { Db } from '../../store/database.ts';
import { readRates } from '../../store/rates.ts';
import { routeToMarkets, type Destination } from './destinations.ts';
import { planMarket, type MarketPlan, type Planning } from './market-plan.ts';
import { planExchangeRates, planSurfaces, type ExchangePlan, type SurfacePlan } from './observations-plan.ts';
import { compared, CURVE_CHANGES } from './revisions.ts';

/** What an import would do. Making it writes nothing. */
export interface Plan {
  readonly markets: readonly MarketPlan[];
  readonly zeroCurves: readonly ZeroCurve[];
  readonly surfaces: readonly SurfacePlan[];
  readonly exchangeRates: readonly ExchangePlan[];
  /** The files' symbols that are taken. */
  readonly symbols: readonly string[];
  readonly report: ImportReport;
}

function planRates(
  db: Db,
  readings: readonly Reading[],
  keepStored: boolean,
): { zeroCurves: ZeroCurve[]; rates: RatesReport | null } {
  const byDate = new Map<string, ZeroCurve>();
  for (const { label, zeroCurves } of readings) {
    for (const curve of zeroCurves) {
      if (!isDeepStrictEqual(byDate.get(curveKey(curve)) ?? curve, curve))
        throw badInput(label, `another file has a different zero curve for ${curve.date}.`);
      byDate.set(curveKey(curve), curve);
    }
  }
  const curves = [...byDate.values()].sort((a, b) => a.date.localeCompare(b.date));
  const [first, last] = [curves[0], curves.at(-1)];
  if (!first || !last) return { zeroCurves: [], rates: null };
  const [zeroCurves, counts] = compared(CURVE_CHANGES, readRates(db).zeroCurves, curves, keepStored);
  const lastCurve = last.years.map((years, i) => [years, required(last.rates[i])] as const);
  return { zeroCurves, rates: { ...counts, from: first.date, to: last.date, lastCurve } };
}

/** Whether no other market's prices are in the sheets that hold this one's. If they are, its symbol may be a slip. */
function standsApart(destination: Destination, all: readonly Destination[]): boolean {
  const labels = new Set(destination.readings.map(({ label }) => label));
  return all.every((other) => other === destination || other.readings.every(({ label }) => !labels.has(label)));
}

/** When the user has chosen no product, a sheet that lacks expiries need not hold up the others. */
function planMarkets(db: Db, destinations: readonly Destination[], planning: Planning): MarketPlan[] {
  const plans: MarketPlan[] = [];
  let obstacle: Question | undefined;
  destinations.forEach((destination, i) => {
    const notes = new Notes();
    const progress = partOf(planning.progress, i / destinations.length, (i + 1) / destinations.length);
    try {
      plans.push(planMarket(db, destination, { ...planning, notes, progress }));
      planning.notes.add(notes);
    } catch (error) {
      if (!(error instanceof Question) || error.topic !== 'expiries') throw error;
      if (planning.options.products ?? !standsApart(destination, destinations)) throw error;
      obstacle ??= error;
      planning.notes.warn('market-without-expiries', { market: destination.market.id });
    }
  });
  if (obstacle && plans.length === 0) throw obstacle;
  return plans;
}

function withUnderlyings(destinations: readonly Destination[], surfaces: readonly SurfacePlan[]): Destination[] {
  const byMarket = new Map(destinations.map((destination) => [destination.market.id, destination]));
  for (const { market, underlyings } of surfaces) {
    const { readings = [], ...rest } = byMarket.get(market.id) ?? { market };
    if (underlyings) byMarket.set(market.id, { ...rest, readings: [...readings, underlyings] });
  }
  return [...byMarket.values()];
}

export function planImport(db: Db, readings: readonly Reading[], planning: Planning): Plan {
  const { options, notes } = planning;
  const { destinations, routes } = routeToMarkets(db, readings, options, notes);
  const surfaces = planSurfaces(db, readings, planning);
  const exchangeRates = planExchangeRates(db, readings, planning);
  const markets = planMarkets(db, withUnderlyings(destinations, surfaces), planning);
  const { zeroCurves, rates } = planRates(db, readings, options.keepStored ?? false);
  if (markets.length + surfaces.length + exchangeRates.length === 0 && !rates) {
    throw new Failure(
      'invalid-input',
      [
        ...notes.notices.map(describeNotice),
        'There are no prices, expiries or rates to import.',
        ...notes.skipped.map(describeSkipped),
      ].join(' '),
    );
  }
  const ids = new Set(markets.map(({ market }) => market.id));
  const others = totalCounts([
    ...(rates ? [rates] : []),
    ...[...surfaces, ...exchangeRates].map(({ report }) => report),
  ]);
  const reports = markets.map(({ report }) => report);
  return {
    markets,
    zeroCurves,
    surfaces,
    exchangeRates,
    symbols: [...routes].flatMap(([symbol, id]) => (ids.has(id) ? [symbol] : [])),
    report: {
      importId: null,
      changesWorkspace:
        others.added + (options.keepStored ? 0 : others.revised) > 0 || markets.some((plan) => plan.changesWorkspace),
      ...totalCounts(reports),
      layouts: [...new Set(readings.map(({ layout }) => layout))],
      markets: reports,
      rates,
      surfaces: surfaces.map(({ report }) => report),
      exchangeRates: exchangeRates.map(({ report }) => report),
      skipped: notes.skipped,
      notices: notes.notices,
    },
  };
}
