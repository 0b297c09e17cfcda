import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { isStrip, isTenor, maturityLabel, type Maturity } from '../../../shared/domain/maturities.ts';
import { firstDayOf, monthContaining, toIsoMonth, toMonth, type Month } from '../../../shared/domain/months.ts';
import { toPeriod } from '../../../shared/domain/periods.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import { Budget } from '../../files/budget.ts';
import { monthOn, type NamedMonth } from '../../files/contract-names.ts';
import type { NamedSeries } from '../../files/layouts/layout.ts';
import type { Notes } from '../../files/notes.ts';
import { badInput } from '../../files/sheet.ts';
import { forEachValue, GrowingSeries, valueOn, within, type DailySeries } from '../../quant/market/daily-series.ts';
import type { StoredSeries } from '../../store/series.ts';
import type { Expiries } from './expiries.ts';
import type { PeriodFinder } from './periods.ts';

/** A ticker such as CLZ9 that falls silent for this long comes back as another decade's contract. */
const LONGEST_SILENCE = 366;

/**
 * A short year is read on the last day that the price moved, within each unbroken run of prices. Its first day could
 * be over ten years early, and its last may be a vendor's filling forward long after the expiry.
 */
function monthFinder(name: NamedMonth, prices: DailySeries): (day: Day) => Month {
  const runs: { end: Day; lastMove: Day; price: number }[] = [];
  forEachValue(prices, (price, day) => {
    const run = runs.at(-1);
    if (!run || day - run.end > LONGEST_SILENCE) runs.push({ end: day, lastMove: day, price });
    else Object.assign(run, { end: day, price, lastMove: price === run.price ? run.lastMove : day });
  });
  const months = runs.map(({ end, lastMove }) => ({ end, month: monthOn(name, lastMove) }));
  return (day) => months.find(({ end }) => day <= end)?.month ?? monthOn(name, day);
}

/** What a series stands for on each of its days, asked in ascending order. */
function maturityFinder(series: NamedSeries, expiries: Expiries, ranksAreMonths: boolean): (day: Day) => Maturity {
  const { name, expiry, prices } = series;
  if (name.kind === 'tenor') return () => name.tenor;
  if (name.kind === 'nearby' && ranksAreMonths) return () => `${name.rank}M`;
  const fixed = expiry === undefined ? undefined : expiries.monthOf(series, expiry);
  const find =
    name.kind === 'nearby'
      ? expiries.nearbyFinder(name.rank, within(prices).first)
      : name.kind === 'month' && fixed === undefined
        ? monthFinder(name, prices)
        : () => fixed ?? NaN;
  let [month, maturity] = [NaN, ''];
  return (day) => {
    const found = find(day);
    if (found !== month) [month, maturity] = [found, toIsoMonth(found)];
    return maturity;
  };
}

/** No exchange lists a contract this many months ahead, and no vendor fills its prices forward so long. */
const FURTHEST = 15 * 12;

function checkNearQuotes({ place }: NamedSeries, maturity: Maturity, day: Day): void {
  if (Math.abs(toPeriod(maturity).first - monthContaining(day)) <= FURTHEST) return;
  const cause = `this reads as the contract of ${maturity}, which cannot have a price on ${toIso(day)}.`;
  throw badInput(place, cause, 'Check the dates, or write the contract as CLZ24 or 2024-12.');
}

interface Filing {
  readonly expiries: Expiries;
  readonly periods: PeriodFinder;
  readonly ranksAreMonths: boolean;
  readonly notes: Notes;
  readonly progress: Progress;
}

/** Files every price under its contract or constant maturity. The result also has each contract with a stated expiry. */
export function byContract(
  named: readonly NamedSeries[],
  { expiries, periods, ranksAreMonths, notes, progress }: Filing,
): StoredSeries[] {
  const budget = new Budget();
  const filed = new Map<Maturity, { prices: GrowingSeries; sources: NamedSeries[] }>();
  for (const month of expiries.stated.keys())
    filed.set(toIsoMonth(month), { prices: new GrowingSeries(), sources: [] });
  named.forEach((series, i) => {
    progress(i / named.length);
    const maturityOn =
      (ranksAreMonths && series.name.kind === 'nearby' ? undefined : periods(series)) ??
      maturityFinder(series, expiries, ranksAreMonths);
    forEachValue(series.prices, (price, day) => {
      const maturity = maturityOn(day);
      let contract = filed.get(maturity);
      if (!contract) filed.set(maturity, (contract = { prices: new GrowingSeries(), sources: [] }));
      const earlier = valueOn(contract.prices, day);
      if (Number.isNaN(earlier)) budget.put(contract.prices, day, price);
      else if (earlier === price) notes.skip('prices that the files repeat');
      else {
        const other = contract.sources.find(({ prices }) => valueOn(prices, day) === earlier)?.place ?? 'another place';
        const cause = `${maturityLabel(maturity)} on ${toIso(day)} is ${price} in the series that starts here, but ${earlier} in the one at ${other}.`;
        throw badInput(
          series.place,
          cause,
          'Correct one, or import them one after the other so that the later revises the earlier.',
        );
      }
      if (contract.sources.at(-1) === series) return;
      if (series.name.kind === 'month' || series.name.kind === 'strip') checkNearQuotes(series, maturity, day);
      contract.sources.push(series);
    });
  });
  // A quarter, season or year is quoted at most until its delivery starts.
  const expiryOf = (maturity: Maturity): Day =>
    isStrip(maturity) ? firstDayOf(toPeriod(maturity).first) - 1 : expiries.of(toMonth(maturity));
  return [...filed].map(([maturity, { prices }]) => ({
    maturity,
    expiry: isTenor(maturity) ? null : expiryOf(maturity),
    expiryIsStated: !isTenor(maturity) && !isStrip(maturity) && expiries.stated.has(toMonth(maturity)),
    prices: within(prices),
  }));
}
