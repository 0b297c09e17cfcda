import { toDay } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { describePositionIn } from '../../../../shared/domain/portfolios/describe.ts';
import type { Position, PositionOf, PositionType } from '../../../../shared/domain/positions.ts';
import { historyOf } from '../../market/market-data.ts';
import { curveDerivative } from '../curve-derivatives/instrument.ts';
import { weightedSum, type Flow, type Holding, type Instrument, type Term } from '../holding.ts';
import type { Pricing } from '../pricing.ts';
import { averageOption } from './average-option.ts';
import { forward } from './forward.ts';
import { future } from './future.ts';
import { option, rollingOption } from './option.ts';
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
  'rolling-option': rollingOption,
  'average-option': averageOption,
  'spread-option': spreadOption,
  'curve-derivative': curveDerivative,
  physical,
  inventory,
};

function holdAs<Type extends PositionType>(type: Type, position: PositionOf<Type>, pricing: Pricing): Holding {
  return INSTRUMENTS[type](position, pricing);
}

/** Each leg in another currency is paid in it. One that is struck at the market has its own price as its strike. */
function byCurrency(flow: Flow, own: string, isAtMarket: boolean, pricing: Pricing): Flow[] {
  const foreign = flow.terms.filter(({ price }) => pricing.currencyOf(price.market) !== own);
  if (foreign.length === 0) return [flow];
  const struck = (terms: readonly Term[]): number => (isAtMarket ? weightedSum(terms) : 0);
  return [
    { ...flow, cash: flow.cash + struck(foreign), terms: flow.terms.filter((term) => !foreign.includes(term)) },
    ...foreign.map((term) => ({
      ...flow,
      currency: pricing.currencyOf(term.price.market),
      cash: -struck([term]),
      terms: [term],
    })),
  ];
}

/** Says which currency each amount is in, and makes factors of the rates that it depends on. */
function inCurrencies(holding: Holding, position: Position, pricing: Pricing): Holding {
  const currency = pricing.currencyOf(position.market);
  const isMixed = holding.flows?.some(({ terms }) => terms.some(({ price }) => price.market !== position.market));
  const flows = isMixed
    ? holding.flows?.flatMap((flow) => byCurrency(flow, currency, position.tradePrice === undefined, pricing))
    : holding.flows;
  if (holding.claims?.length) pricing.exchangeSlot(currency);
  for (const flow of flows ?? []) {
    pricing.exchangeSlot(flow.currency ?? currency);
    pricing.discounting(flow.currency ?? currency, flow.payment);
  }
  return isMixed || currency !== pricing.currency ? { ...holding, currency, flows } : holding;
}

/** Undefined for a position that is traded after the as-of date. A failure names the position. */
export function holdingOf(position: Position, pricing: Pricing): Holding | undefined {
  if (position.tradeDate !== undefined && toDay(position.tradeDate) > pricing.asOf) return undefined;
  try {
    return inCurrencies(holdAs(position.type, position, pricing), position, pricing);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const { market } = historyOf(pricing.data, position.market);
    throw new Failure(error.code, `${describePositionIn(market, position)}: ${error.message}`, error.remedy);
  }
}
