import { attemptOr } from '../../../shared/domain/attempt.ts';
import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import { describeInstrument, describePosition } from '../../../shared/domain/portfolios/describe.ts';
import type { Position, PositionOf } from '../../../shared/domain/positions.ts';
import type { Marker } from './marker.ts';

/** Undated positions stay as the user lists them, so a future that one of their options became has to be added by hand. */
export function unexercised(positions: readonly Position[], marker: Marker): Notice[] {
  const day = marker.lastDay;
  // Finding an expiry means pricing the option, so one strike speaks for its chain.
  const expiries = new Map<string, Day>();
  function expiryOf(option: PositionOf<'option'>): Day {
    const chain = [option.market, option.month, option.exercisesInto, option.expiry].join();
    return expiries.get(chain) ?? expiries.set(chain, marker.expiryOf(option)).get(chain)!;
  }
  return positions.flatMap((held) => {
    const made =
      held.type === 'option' && expiryOf(held) < day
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
