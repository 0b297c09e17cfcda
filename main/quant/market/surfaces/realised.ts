import type { Day } from '../../../../shared/domain/dates.ts';
import { curveMove, type PricePairs } from '../curve-move.ts';
import type { History } from '../history.ts';

const TRADING_DAYS_PER_YEAR = 252;
const MONTH_OF_DAYS = 21;

/** The opening and closing prices of the first contract that expires on or after a day, or else of the last. */
export function pricesFrom({ expiries, prices, first, last, toClose }: PricePairs, day: Day): [number, number] {
  let at = first;
  while (at < last && expiries[at]! < day) at++;
  return [prices[at]!, prices[at + toClose]!];
}

/** The prices, on the day before an index and on that day, of the first contract that is at least `tenor` days out. */
export function tenorPrices(history: History, index: number, tenor: number): [number, number] | undefined {
  const { days, starts, expiries, settles, market } = history;
  // Nearly always it was quoted on both days, and then the rest of their curves need not be paired.
  let [open, close] = [starts[index - 1]!, starts[index]!];
  while (close < starts[index + 1]! - 1 && expiries[close]! < days[index]! + tenor) close++;
  while (open < starts[index]! - 1 && expiries[open]! < expiries[close]!) open++;
  if (expiries[open] === expiries[close] && !market.delivery) return [settles[open]!, settles[close]!];
  const move = curveMove(history, index - 1, index);
  return move && pricesFrom(move.contracts, move.to + tenor);
}

/** Over each month of trading days in which prices were positive. */
export function realisedVolatilities(history: History, tenor: number): [Day, number][] {
  const squares = Array.from(history.days, (_, index) => {
    const [open = NaN, close = NaN] = (index > 0 && tenorPrices(history, index, tenor)) || [];
    return open > 0 && close > 0 ? Math.log(close / open) ** 2 : NaN;
  });
  return squares.flatMap((_, index): [Day, number][] => {
    if (index < MONTH_OF_DAYS) return [];
    const total = squares.slice(index + 1 - MONTH_OF_DAYS, index + 1).reduce((sum, square) => sum + square);
    const volatility = Math.sqrt((total * TRADING_DAYS_PER_YEAR) / MONTH_OF_DAYS);
    return Number.isNaN(total) ? [] : [[history.days[index]!, volatility]];
  });
}
