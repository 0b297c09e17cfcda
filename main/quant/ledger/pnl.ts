import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { withoutDust } from '../../../shared/domain/ledger/lines.ts';
import { toCents } from '../../../shared/domain/ledger/pnl.ts';
import { datesOf } from '../../../shared/domain/notices/definition.ts';
import { notice, ranked, type Notice } from '../../../shared/domain/notices/index.ts';
import { describeInstrument } from '../../../shared/domain/portfolios/describe.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import type { Fill, Line } from './line.ts';
import { Lots } from './lots.ts';
import type { Gain, Marker } from './marker.ts';

/** A line's P&L in whole cents on each day but the first, which the others are measured from. */
export interface LinePnl {
  readonly line: Line;
  readonly realised: Float64Array;
  readonly unrealised: Float64Array;
}

const centsOn = (gain: Gain | undefined, quantity: number, cost: number): number =>
  gain ? toCents(quantity * gain.worth - cost * gain.perPoint) : 0;

/**
 * Each day's figure is the change in a rounded total, so the days of any period add up to it exactly, and a day has the
 * same figure in every period. A gain is converted to the portfolio's currency for good on the day that it is realised.
 */
function heldPnl(pnl: LinePnl, days: readonly Day[], marker: Marker): void {
  const { line } = pnl;
  const expiry = marker.expiryOf(line.unit);
  // What is locked in on a forward is still to be paid, and so goes on earning its discount.
  const isDeferred = marker.isDeferred(line.unit, Math.max(days[0]!, line.fills[0]!.day));
  const marks = marker.marksOf(line);
  const lots = new Lots();
  let [next, settledBefore, openBefore] = [0, 0, 0];

  for (let i = 0; i < days.length && (i === 0 || days[i - 1]! < expiry); i++) {
    const day = days[i]!;
    const gainBefore = lots.gain;
    let moved = 0;
    let movedCost = 0;
    for (let fill = line.fills[next]; fill && fill.day <= Math.min(day, expiry); fill = line.fills[++next]) {
      const price = marker.priceOf(line, fill);
      lots.add(fill, price);
      if (fill.kind === 'transfer' && i > 0)
        [moved, movedCost] = [moved + fill.quantity, movedCost + fill.quantity * price];
    }
    const mark = lots.quantity !== 0 || moved !== 0 ? marks(day) : undefined;
    // A deferred gain is valued afresh each day, and any other once.
    const gain = isDeferred ? lots.gain : i > 0 ? lots.gain - gainBefore : 0;
    const closed = gain === 0 ? 0 : toCents(gain * (mark?.perPoint ?? marker.perPoint(line, day)));
    const paidPart = day >= expiry ? mark : mark?.paid;
    const paid = centsOn(paidPart, lots.quantity, lots.cost);
    const open = centsOn(mark, lots.quantity, lots.cost) - paid;
    const paidMoved = centsOn(paidPart, moved, movedCost);
    if (i > 0) {
      pnl.realised[i] = paid + closed - settledBefore - paidMoved;
      pnl.unrealised[i] = open - openBefore - (centsOn(mark, moved, movedCost) - paidMoved);
    }
    settledBefore = paid + (isDeferred ? closed : 0);
    openBefore = open;
  }
}

function restruckPnl({ line, realised }: LinePnl, days: readonly Day[], marker: Marker): void {
  let [next, quantity] = [0, 0];
  for (let i = 1; i < days.length && days[i - 1]! < marker.expiryOf(line.unit); i++) {
    for (let fill = line.fills[next]; fill && fill.day <= days[i - 1]!; fill = line.fills[++next]) {
      quantity = withoutDust(quantity + fill.quantity);
    }
    if (quantity !== 0) realised[i] = toCents(quantity * marker.restruckGain(line, days[i - 1]!, days[i]!));
  }
}

/** The P&L of each line that was alive after the first of some trading days. It throws when one cannot be priced. */
export function pnlOfLines(
  lines: readonly Line[],
  days: readonly Day[],
  marker: Marker,
  progress: Progress,
): LinePnl[] {
  return lines.flatMap((line, index) => {
    progress(index / lines.length);
    if ((line.fills[0]?.day ?? Infinity) > days.at(-1)! || marker.expiryOf(line.unit) <= days[0]!) return [];
    const pnl = { line, realised: new Float64Array(days.length), unrealised: new Float64Array(days.length) };
    (line.isRestruck ? restruckPnl : heldPnl)(pnl, days, marker);
    return pnl;
  });
}

export const fillsBetween = ({ fills }: Line, after: Day, upTo: Day): Fill[] =>
  fills.filter(({ day }) => day > after && day <= upTo);

/** What was assumed or left out between two days. */
export function fillNotices(lines: readonly Line[], after: Day, upTo: Day, marker: Marker): Notice[] {
  const assumed: Day[] = [];
  const late: Notice[] = [];
  for (const line of lines) {
    const expiry = marker.expiryOf(line.unit);
    for (const { day, kind, trade } of fillsBetween(line, after, upTo)) {
      if (kind === 'assumed' && !line.isRestruck) assumed.push(day);
      if (trade === undefined || day <= expiry) continue;
      late.push(
        notice('traded-after-expiry', {
          position: describeInstrument(line.unit),
          date: toIso(day),
          expiry: toIso(expiry),
        }),
      );
    }
  }
  const dates = datesOf([...new Set(assumed)].sort((a, b) => a - b));
  return ranked([
    ...late,
    ...(assumed.length > 0 ? [notice('settlement-assumed', { count: assumed.length, dates })] : []),
  ]);
}
