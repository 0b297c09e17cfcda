import { toIso } from '../../../../shared/domain/dates.ts';
import { contractLabel } from '../../../../shared/domain/months.ts';
import { flagsByDay, NO_QUOTE, quotesOn, type Flag, type Scan } from './scan.ts';

// A file of nearbys that rolls on another day than the calendar leaves every price in between under the wrong contract.
// The spreads between contracts then slide one place along the curve on the first of those days, and slide back after
// the last. The spreads give this away because they move far less than the prices do.

/** How far from the calendar's roll the file's is looked for, in trading days. */
const REACH = 10;
const LEAST_SPREADS = 3;
/** A slide counts when it leaves less than this share of the spreads' movement unexplained. */
const UNEXPLAINED = 0.6;

/** Whether a day's spreads are those that lay `shift` contracts further out on the day before. */
function slides({ starts, settles, previous }: Scan, index: number, shift: number): boolean {
  const spread = (quote: number): number => settles[quote + 1]! - settles[quote]!;
  let staying = 0;
  let sliding = 0;
  let count = 0;
  for (let quote = starts[index]!; quote < starts[index + 1]! - 1; quote++) {
    const before = previous[quote]!;
    if (before === NO_QUOTE || previous[quote + 1] !== before + 1) continue;
    if (before + shift < starts[index - 1]! || before + shift + 1 >= starts[index]!) continue;
    staying += Math.abs(spread(quote) - spread(before));
    sliding += Math.abs(spread(quote) - spread(before + shift));
    count++;
  }
  return count >= LEAST_SPREADS && sliding < UNEXPLAINED * staying;
}

/** The index of the day nearest to the calendar's roll on which the prices rolled. */
function rollOfPrices(scan: Scan, calendarRoll: number): number | undefined {
  for (let distance = 1; distance <= REACH; distance++) {
    for (const index of [calendarRoll - distance, calendarRoll + distance]) {
      if (index > 0 && index < scan.days.length && slides(scan, index, 1)) return index;
    }
  }
  return undefined;
}

export function misplacedRolls(scan: Scan): Flag[] {
  const { days, starts, months, expiries } = scan;
  return flagsByDay(scan, (day, index) => {
    const front = starts[index - 1];
    if (front === undefined || expiries[front]! >= day || !slides(scan, index, -1)) return undefined;
    const rolled = rollOfPrices(scan, index);
    if (rolled === undefined) return undefined;
    const [first, last] = [Math.min(rolled, index), Math.max(rolled, index) - 1];
    const message =
      `The ${contractLabel(months[front]!)} contract expires on ${toIso(expiries[front]!)}, but the prices roll as ` +
      `if it did on ${toIso(days[rolled - 1]!)}. Import the file again with that expiry, or exclude the days between.`;
    return { kind: 'roll', from: days[first]!, to: days[last]!, message, quotes: quotesOn(scan, first, last) };
  });
}
