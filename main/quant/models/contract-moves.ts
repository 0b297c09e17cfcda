import { DAYS_PER_YEAR } from '../../../shared/domain/dates.ts';
import { sum } from '../numerics/statistics.ts';
import type { Target } from './engine/targets.ts';
import type { Evidence } from './model.ts';
import { gapsOf, type Sample } from './sample.ts';

/** Calls `visit` with each change in the (log) price of one contract from the date before, and its months left to run. */
export function eachMove(
  { days, starts, months, expiries, values }: Sample,
  visit: (date: number, quote: number, change: number, monthsToRun: number) => void,
): void {
  for (let date = 1; date < days.length; date++) {
    let before = starts[date - 1]!;
    for (let quote = starts[date]!; quote < starts[date + 1]!; quote++) {
      while (before < starts[date]! && months[before]! < months[quote]!) before++;
      if (before === starts[date] || months[before] !== months[quote]) continue;
      const monthsToRun = Math.round((12 * (expiries[quote]! - days[date]!)) / DAYS_PER_YEAR);
      visit(date, quote, values[quote]! - values[before]!, monthsToRun);
    }
  }
}

/** The likelihood's own hold on a volatility is about two a date and factor, so this leaves a miss of a fortieth of its own. */
const WEIGHT_PER_DATE = 150;
/** Past this many months, contracts count for less and less: they trade thinly, and there are many of them. */
const LIQUID_MONTHS = 12;
const FEWEST_MOVES = 10;

/** The realised volatility of contracts with one month to run, two months and so on. The last fortnight is left out. */
export function volatilityTargets(evidence: Evidence): Target[] {
  const { sample } = evidence;
  const dates = sample.days.length;
  const gaps = gapsOf(evidence);
  const groups = new Map<number, { moves: number; ticks: number; squares: Float64Array; years: Float64Array }>();
  eachMove(sample, (date, quote, change, months) => {
    if (months === 0) return;
    let group = groups.get(months);
    if (!group)
      groups.set(
        months,
        (group = { moves: 0, ticks: 0, squares: new Float64Array(dates), years: new Float64Array(dates) }),
      );
    group.moves++;
    group.ticks += sample.ticks[quote]!;
    group.squares[date]! += change * change;
    group.years[date]! += gaps[date - 1]!;
  });
  const targets = [...groups].flatMap(([months, { moves, ticks, squares, years }]): Target[] => {
    const [allSquares, allYears] = [sum(squares), sum(years)];
    if (moves < FEWEST_MOVES || allSquares === 0) return [];
    const influences = squares.map((square, date) => (square / allSquares - years[date]! / allYears) / 2);
    const weight = moves / Math.max(months, LIQUID_MONTHS) ** 2;
    return [{ row: Math.round(ticks / moves), volatility: Math.sqrt(allSquares / allYears), weight, influences }];
  });
  const total = sum(targets.map(({ weight }) => weight));
  return targets.map((target) => ({ ...target, weight: (WEIGHT_PER_DATE * dates * target.weight) / total }));
}
