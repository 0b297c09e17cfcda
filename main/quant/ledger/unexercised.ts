import { attemptOr } from '../../../shared/domain/attempt.ts';
import { toIso } from '../../../shared/domain/dates.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import { describeInstrument, describePosition } from '../../../shared/domain/portfolios/describe.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import type { Marker } from './marker.ts';

/** Undated positions stay as the user lists them, so a future that one of their options became has to be added by hand. */
export function unexercised(positions: readonly Position[], marker: Marker): Notice[] {
  const day = marker.lastDay;
  return positions.flatMap((held) => {
    const made =
      held.type === 'option' && marker.expiryOf(held) < day
        ? attemptOr(
            () => marker.exerciseOf(held, day),
            () => undefined,
          )
        : undefined;
    if (!made) return [];
    return notice('exercise-not-held', {
      position: describePosition(held),
      future: describeInstrument(made.future),
      date: toIso(made.day),
    });
  });
}
