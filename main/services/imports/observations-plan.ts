import { toIso } from '../../../shared/domain/dates.ts';
import { required } from '../../../shared/domain/errors.ts';
import type { ExchangeReport, SurfaceReport } from '../../../shared/domain/imports/report.ts';
import type { ExchangeHistory, ExchangeQuote } from '../../../shared/domain/rates.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { smileKey, type QuotedSmile } from '../../../shared/domain/surfaces.ts';
import type { NamedSmile } from '../../files/layouts/smile-rows.ts';
import type { Reading } from '../../files/read-files.ts';
import { badInput } from '../../files/sheet.ts';
import { absurdAmong, dayEndsOf, slicesEndingAt } from '../../quant/market/surfaces/surface.ts';
import type { Db } from '../../store/database.ts';
import { storedExchangeRates, storedSmiles } from '../../store/observations.ts';
import { pairName, quotedPairs, readRates } from '../../store/rates.ts';
import { smileViews } from '../markets/surfaces.ts';
import type { Planning } from './market-plan.ts';
import { compared, EXCHANGE_CHANGES, smileChanges } from './revisions.ts';
import { datingOf, exerciseOf, isPremium, placed, type Exercise } from './smiles.ts';
import { routeSurfaces, type SurfaceRoute } from './surface-routes.ts';
import { underlyingsOf } from './underlying-prices.ts';

export interface SurfacePlan {
  readonly market: Specification;
  readonly smiles: readonly QuotedSmile[];
  /** The prices of the futures that came with them, as a sheet of prices would give them. */
  readonly underlyings: Reading | undefined;
  readonly report: SurfaceReport;
}

export interface ExchangePlan extends ExchangeHistory {
  readonly report: ExchangeReport;
}

/** Sheets may each hold part of a smile. An exchange may list two styles on one future: the first in the files is taken. */
function wholeSmiles({ market, groups }: SurfaceRoute, { options, notes }: Planning): [NamedSmile, Exercise][] {
  const whole = new Map<string, [NamedSmile, Exercise]>();
  for (const { smiles, reading } of groups) {
    const found = exerciseOf(smiles, market);
    const exercise = options.exercise ?? found.exercise;
    if (smiles[0]?.quotes.some(isPremium)) {
      notes.relevant.add('exercise');
      if (!found.isKnown && !options.exercise) notes.warn('exercise-guessed', { sheet: reading.label, exercise });
    }
    for (const smile of smiles) {
      const key = smileKey(datingOf(smile, market));
      const [earlier] = whole.get(key) ?? [];
      if (earlier && (earlier.root !== smile.root || earlier.quotes.some(isPremium) !== smile.quotes.some(isPremium))) {
        notes.skip('smiles of a second product on the same future');
        continue;
      }
      const added = smile.quotes.filter(({ axis, at, value }) => {
        const same = earlier?.quotes.find((quote) => quote.axis === axis && quote.at === at);
        if (same && same.value !== value)
          throw badInput(smile.place(), `${earlier?.place() ?? ''} has another value for this option.`);
        return !same;
      });
      whole.set(key, [earlier ? { ...earlier, quotes: [...earlier.quotes, ...added] } : smile, exercise]);
    }
  }
  return [...whole.values()];
}

function planSurface(db: Db, route: SurfaceRoute, readings: readonly Reading[], planning: Planning): SurfacePlan[] {
  const { market } = route;
  const { options, notes } = planning;
  const { forwardOf, series } = underlyingsOf(db, route, readings, notes);
  const given = wholeSmiles(route, planning)
    .flatMap(([smile, exercise]) => placed(smile, { market, exercise, forwardOf, notes }) ?? [])
    .sort((a, b) => a.day - b.day || a.expiry - b.expiry);
  const [first, last] = [given[0], given.at(-1)];
  if (!first || !last) return [];

  const history = { market: market.id, currency: market.currency, smiles: given };
  const rates = readRates(db);
  const days = dayEndsOf(history).map((end) => slicesEndingAt(history, end, rates));
  const absurd = days.reduce((count, slices) => count + absurdAmong(slices).size, 0);
  if (absurd > 0) notes.warn('absurd-smiles', { market: market.id, count: absurd });
  const lastSlices = required(days.at(-1));
  const [smiles, counts] = compared(
    smileChanges(history, rates),
    storedSmiles.read(db, market.id),
    given,
    options.keepStored,
  );
  const report = {
    ...counts,
    market: market.id,
    from: toIso(first.day),
    to: toIso(last.day),
    terms: new Set(given.map(({ term }) => term)).size,
    lastSmiles: smileViews(lastSlices.filter((slice) => !absurdAmong(lastSlices).has(slice))),
  };
  const underlyings = series.length > 0 ? { ...required(route.groups[0]).reading, series } : undefined;
  return [{ market, smiles, underlyings, report }];
}

export function planSurfaces(db: Db, readings: readonly Reading[], planning: Planning): SurfacePlan[] {
  const routes = routeSurfaces(db, readings, planning.options, planning.notes);
  return routes.flatMap((route) => planSurface(db, route, readings, planning));
}

/** A pair is kept the way round that it first came. Where two files have a day, the first file's rate is taken. */
export function planExchangeRates(db: Db, readings: readonly Reading[], { options, notes }: Planning): ExchangePlan[] {
  const known = new Set(quotedPairs(db).map(pairName));
  const byPair = new Map<string, Omit<ExchangeHistory, 'quotes'> & { rates: Map<number, number> }>();
  for (const { from, to, quotes } of readings.flatMap(({ exchangeHistories }) => exchangeHistories)) {
    const isInverse = known.has(to + from);
    const pair = isInverse ? { from: to, to: from } : { from, to };
    const entry = byPair.get(pairName(pair)) ?? { ...pair, rates: new Map<number, number>() };
    known.add(pairName(pair));
    byPair.set(pairName(pair), entry);
    for (const [day, rate] of quotes) {
      if (entry.rates.has(day)) notes.skip('exchange rates that an earlier file has too');
      else entry.rates.set(day, isInverse ? 1 / rate : rate);
    }
  }
  return [...byPair].map(([name, { from, to, rates }]) => {
    const given: ExchangeQuote[] = [...rates].sort(([a], [b]) => a - b);
    const [quotes, counts] = compared(EXCHANGE_CHANGES, storedExchangeRates.read(db, name), given, options.keepStored);
    const [[firstDay], [lastDay, lastRate]] = [required(given[0]), required(given.at(-1))];
    return {
      from,
      to,
      quotes,
      report: { ...counts, pair: `${from}/${to}`, from: toIso(firstDay), to: toIso(lastDay), lastRate },
    };
  });
}
