import { toDay, toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure, required } from '../../../../shared/domain/errors.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import { PAYOFF_SHEETS } from '../../../../shared/domain/pricer/payoffs.ts';
import type { CurveTrade } from '../../../../shared/domain/pricer/trade.ts';
import { lowerBound } from '../../numerics/search.ts';
import type { Claim, Holding, Instrument } from '../holding.ts';
import type { MarketPrices } from '../market-prices.ts';
import { scaleVolatilities } from './factor-noise.ts';
import { fittedCurve, marketDeal, reachOf } from './market-deal.ts';
import { outlookOf, type Deal } from './outlook.ts';
import { PAYOFFS } from './payoffs/index.ts';
import { revaluerOf, SCENARIO_PATHS } from './revaluation.ts';
import { valueDeals } from './valuation.ts';

/** A point of volatility is a hundredth of each factor's own, as in the pricer. */
const VOLATILITY_POINT = 0.01;

/** It reads every contract that the slope and curvature are fitted to. */
function claimOf(deal: Deal, trade: CurveTrade, market: MarketPrices, size: number): Claim {
  const { day, months, expiries } = market.curve;
  const count = lowerBound(expiries, day + reachOf(day, deal.delivery)) + 1;
  const quoted = { day, months: months.subarray(0, count), expiries: expiries.subarray(0, count) };
  const contracts = Array.from(quoted.months, (month) => market.contract(month));
  const prices = deal.delivery > expiries.at(-1)! ? [...contracts, market.delivery(deal.delivery)] : contracts;
  const revaluer = revaluerOf(deal, trade.simulation, (changes) => {
    const moved = changes.map((change, i) => prices[i]!.value + change);
    return required(
      fittedCurve({ ...quoted, settles: moved.subarray(0, contracts.length) }, deal.delivery, moved.at(-1)!),
    );
  });
  return {
    prices,
    size,
    volatilityPoint: VOLATILITY_POINT,
    on(today, volatilityScale) {
      const volatilities = scaleVolatilities(deal.volatilities, volatilityScale);
      const revalue = revaluer({ ...deal, today: Math.min(today, deal.expiry), volatilities });
      return (moved) => revalue(Float64Array.from(prices, ({ slot, value }) => moved[slot]! - value));
    },
  };
}

export const curveDerivative: Instrument<'curve-derivative'> = (position, pricing) => {
  const { trade, tradePrice = 0 } = position;
  const [observedFrom, expiry, delivery] = [toDay(trade.observedFrom), toDay(trade.expiry), toDay(trade.delivery)];
  const terms = { terms: trade, observedFrom, expiry, delivery, volatilities: trade.volatilities };
  const dealOf = (): Deal => marketDeal(terms, pricing.data, position.market, pricing.asOf);
  const size = pricing.size(position);
  const payment = (): number => size * valueDeals([dealOf()], trade.simulation)[0]!.value;
  const cost = size * tradePrice;
  const ended = (day: Day): Holding =>
    day < pricing.asOf
      ? { expiry: day, realised: () => payment() - cost }
      : { expiry: day, flows: [{ cash: payment(), terms: [] }], realised: () => -cost };
  if (expiry < pricing.asOf) return ended(expiry);

  const deal = dealOf();
  const payoff = PAYOFFS[trade.payoff];
  // Laid out now for every payoff, so that a gap in its past prices is reported with the position's name.
  const outlook = outlookOf(deal);
  const endedOn = payoff.endedOn?.(outlook);
  if (endedOn !== undefined || expiry === pricing.asOf) return ended(endedOn ?? expiry);
  const market = pricing.market(position.market);
  if (deal.curve.day !== market.curve.day) {
    throw new Failure(
      'insufficient-data',
      `The ${position.market} curve of ${toIso(market.curve.day)} is too thin to fit a slope and a curvature.`,
      'Import more contracts for that day.',
    );
  }
  if (!payoff.closedForm) {
    pricing.warnings.add(
      `${PAYOFF_SHEETS[trade.payoff].label} trades are priced by simulation, so their risk is approximate: each ` +
        `scenario is revalued on ${countOf(SCENARIO_PATHS, 'path')}.`,
    );
  }
  return {
    expiry,
    nextFixing: outlook.days.find((day) => day > pricing.asOf),
    claims: [claimOf(deal, trade, market, size)],
    underlying: deal.curve.price(delivery),
    realised: () => -cost,
  };
};
