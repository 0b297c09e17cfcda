import { memoised } from '../../../../shared/domain/cache.ts';
import { toDay, toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure, required } from '../../../../shared/domain/errors.ts';
import { notice } from '../../../../shared/domain/notices/index.ts';
import { PAYOFF_SHEETS } from '../../../../shared/domain/pricer/payoffs.ts';
import type { CurveTrade } from '../../../../shared/domain/pricer/trade.ts';
import { lowerBound } from '../../numerics/search.ts';
import { discountIn } from '../discount.ts';
import type { Claim, Holding, Instrument, Valuer } from '../holding.ts';
import type { Horizon } from '../horizon.ts';
import type { MarketPrices } from '../market-prices.ts';
import type { Pricing } from '../pricing.ts';
import { VOLATILITY_BUMP } from '../sensitivities.ts';
import { scaleVolatilities } from './factor-noise.ts';
import type { ForwardCurve } from './forward-curve.ts';
import { fittedCurve, fittedReach, marketDeal } from './market-deal.ts';
import { observationDays, outlookOf, type Deal } from './outlook.ts';
import { PAYOFFS } from './payoffs/index.ts';
import { revaluerOf, SCENARIO_PATHS } from './revaluation.ts';
import { valueDeals } from './valuation.ts';

/** A point of volatility is a hundredth of each factor's own, as in the pricer. */
const VOLATILITY_POINT = 0.01;

/** Each new volatility is slow to prepare, so the value is found at these multiples of it and is linear between them. */
const SCALES = [0.01, 0.25, 0.5, 0.75, 1 - VOLATILITY_BUMP, 1, 1 + VOLATILITY_BUMP, 1.25, 1.5, 2, 3, 5];

/** It reads every contract that the slope and curvature are fitted to. */
function claimOf(deal: Deal, trade: CurveTrade, market: MarketPrices, size: number, pricing: Pricing): Claim {
  const { day, months, expiries } = market.curve;
  const count = lowerBound(expiries, day + fittedReach(day, deal.delivery)) + 1;
  const quoted = { day, months: months.subarray(0, count), expiries: expiries.subarray(0, count) };
  const contracts = Array.from(quoted.months, (month) => market.contract(month));
  const prices = deal.delivery > expiries.at(-1)! ? [...contracts, market.delivery(deal.delivery)] : contracts;
  const revaluer = revaluerOf(deal, trade.simulation);
  /** `changes` has a row for each of several days. */
  function curveAfter(changes: Float64Array, row: number): ForwardCurve {
    const moved = Float64Array.from(prices, ({ value }, i) => value + changes[row * prices.length + i]!);
    return required(
      fittedCurve({ ...quoted, settles: moved.subarray(0, contracts.length) }, deal.delivery, moved.at(-1)!),
    );
  }
  function valuerAt(horizon: Horizon, volatilityScale: number): Valuer {
    const today = Math.min(horizon.day, deal.expiry);
    const variant = { ...deal, today, volatilities: scaleVolatilities(deal.volatilities, volatilityScale) };
    const onTheWay = observationDays(deal).filter((observed) => observed > deal.today && observed < today);
    const read = [today, ...onTheWay].flatMap((observed) => prices.map((price) => horizon.priceOn(price, observed)));
    const revalue = revaluer(variant, (changes) => ({
      ...variant,
      curve: curveAfter(changes, 0),
      interim: new Map(onTheWay.map((observed, i) => [observed, curveAfter(changes, i + 1)])),
    }));
    return (moved) => revalue(Float64Array.from(read, ({ slot, value }) => moved[slot]! - value));
  }
  const { slot } = pricing.volatilities(market.spec.id).factorFor({ price: prices[0]!, expiry: deal.expiry }, false);
  const discounting = pricing.discounting(market.spec.currency, deal.expiry);
  return {
    prices,
    volatilitySlots: [slot],
    rateSlots: [discounting(pricing.asOf).slot],
    size,
    volatilityPoint: VOLATILITY_POINT,
    on(horizon) {
      const valuerOf = memoised((scale: number) => valuerAt(horizon, scale));
      // Now, while the horizon can still be asked for the prices on the way.
      valuerOf(1);
      const shift = { ...discounting(horizon.day), factor: 1 };
      return (state) => {
        const scale = state[slot]!;
        const next = Math.min(Math.max(lowerBound(SCALES, scale), 1), SCALES.length - 1);
        const [low, high] = [SCALES[next - 1]!, SCALES[next]!];
        const along = (scale - low) / (high - low);
        const value = along * valuerOf(high)(state) + (along === 1 ? 0 : (1 - along) * valuerOf(low)(state));
        return discountIn(state, shift) * value;
      };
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
    pricing.notify(notice('simulated-payoff', { payoff: PAYOFF_SHEETS[trade.payoff].label, paths: SCENARIO_PATHS }));
  }
  return {
    expiry,
    claims: [claimOf(deal, trade, market, size, pricing)],
    underlying: deal.curve.price(delivery),
    realised: () => -cost,
  };
};
