import { toDay } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { describePositionIn } from '../../../../shared/domain/portfolios/describe.ts';
import type { Position, PositionOf, PositionType } from '../../../../shared/domain/positions.ts';
import { historyOf } from '../../market/market-data.ts';
import { curveDerivative } from '../curve-derivatives/instrument.ts';
import type { Holding, Instrument } from '../holding.ts';
import type { Pricing } from '../pricing.ts';
import { averageOption } from './average-option.ts';
import { forward } from './forward.ts';
import { future } from './future.ts';
import { option } from './option.ts';
import { inventory, physical } from './physical.ts';
import { spreadOption } from './spread-option.ts';
import { spread } from './spread.ts';
import { swap } from './swap.ts';

const INSTRUMENTS: { readonly [Type in PositionType]: Instrument<Type> } = {
  future,
  forward,
  spread,
  swap,
  option,
  'average-option': averageOption,
  'spread-option': spreadOption,
  'curve-derivative': curveDerivative,
  physical,
  inventory,
};

function holdAs<Type extends PositionType>(type: Type, position: PositionOf<Type>, pricing: Pricing): Holding {
  return INSTRUMENTS[type](position, pricing);
}

/** Undefined for a position that is traded after the as-of date. A failure names the position. */
export function holdingOf(position: Position, pricing: Pricing): Holding | undefined {
  if (position.tradeDate !== undefined && toDay(position.tradeDate) > pricing.asOf) return undefined;
  try {
    return holdAs(position.type, position, pricing);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const { market } = historyOf(pricing.data, position.market);
    throw new Failure(error.code, `${describePositionIn(market, position)}: ${error.message}`, error.remedy);
  }
}
