import { toDay } from '../../../../shared/dates.ts';
import { Failure } from '../../../../shared/errors.ts';
import { describePosition } from '../../../../shared/portfolios/describe.ts';
import type { Position, PositionOf, PositionType } from '../../../../shared/positions.ts';
import type { Holding, Instrument } from '../holding.ts';
import type { Pricing } from '../pricing.ts';
import { forward } from './forward.ts';
import { future } from './future.ts';
import { spread } from './spread.ts';

const INSTRUMENTS: { readonly [Type in PositionType]?: Instrument<Type> } = {
  future,
  forward,
  spread,
};

function holdAs<Type extends PositionType>(type: Type, position: PositionOf<Type>, pricing: Pricing): Holding {
  const instrument: Instrument<Type> | undefined = INSTRUMENTS[type];
  if (!instrument) throw new Failure('invalid-input', 'This type of position cannot be valued.');
  return instrument(position, pricing);
}

/** Undefined for a position that is traded after the as-of date. A failure names the position. */
export function holdingOf(position: Position, pricing: Pricing): Holding | undefined {
  if (position.tradeDate !== undefined && toDay(position.tradeDate) > pricing.asOf) return undefined;
  try {
    return holdAs(position.type, position, pricing);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    throw new Failure(error.code, `${describePosition(position)}: ${error.message}`, error.remedy);
  }
}
