import { attempt } from '../../../shared/domain/attempt.ts';
import { memoised } from '../../../shared/domain/cache.ts';
import { toIso, type Day, type IsoDate } from '../../../shared/domain/dates.ts';
import { Failure, problemOf } from '../../../shared/domain/errors.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import { blankValue, type PositionValue, type Valuation } from '../../../shared/domain/portfolios/valuation.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import type { RiskFactor } from '../factors/factor.ts';
import { monthVolume } from '../market/delivery-volume.ts';
import type { MarketData } from '../market/market-data.ts';
import { mean, sum } from '../numerics/statistics.ts';
import { GreekLadder, type ClaimGreeks } from './greek-ladder.ts';
import type { Holding, Term } from './holding.ts';
import { directly } from './horizon.ts';
import { holdingOf } from './instruments/index.ts';
import { deltaLadder, factorExposures } from './ladder.ts';
import type { Price } from './market-prices.ts';
import { offMarketNotice } from './off-market.ts';
import { currencyOf, Pricing } from './pricing.ts';
import { deltasOf, valuerOf } from './sensitivities.ts';

function figuresOf(
  position: Position,
  holding: Holding,
  deltas: readonly Term[],
  { gamma, vega, theta }: ClaimGreeks,
  pricing: Pricing,
  prices: Float64Array,
  dateOf: (day: Day) => IsoDate,
): PositionValue {
  const { asOf } = pricing;
  const { claims = [], underlying = null } = holding;
  const isOpen = holding.expiry >= asOf;
  const market = pricing.market(position.market);
  const perLot = pricing.lotValue(position.market);
  const volumeOf = ({ month }: Price): number => monthVolume(market.spec, month);
  const { expiry, currency, flows } = holding;
  const flowsOn = (day: Day): number =>
    flows ? valuerOf({ expiry, currency, flows }, pricing, directly(day))(prices) : 0;
  const [linear, premiums] = [flowsOn(asOf), claims.map((claim) => claim.on(directly(asOf))(prices))];
  const value = premiums.reduce((total, premium, i) => total + claims[i]!.size * premium, linear);
  const realised = position.tradePrice === undefined ? null : attempt(() => holding.realised?.() ?? 0);
  const isOption = claims.length > 0 || 'right' in position;
  const premium = claims.length > 0 ? mean(premiums) : null;
  return {
    status: isOpen ? 'open' : 'expired',
    expiry: dateOf(holding.expiry),
    nearExpiry: holding.nearExpiry === undefined ? undefined : dateOf(holding.nearExpiry),
    price: isOption ? premium : underlying,
    underlying: isOption ? underlying : null,
    volatility: claims[0]?.volatility ?? null,
    value,
    pnl: typeof realised === 'number' ? value + realised : null,
    delta:
      sum(deltas.map(({ price, weight }) => (price.market === position.market ? weight / volumeOf(price) : 0))) /
      perLot,
    gamma,
    vega,
    theta: flowsOn(asOf + 1) - linear + theta,
    problem: null,
    notice:
      (isOpen ? offMarketNotice(position, market.spec, market.curve) : null) ??
      (realised instanceof Failure ? notice('unknown-pnl', { reason: realised.message }) : null),
  };
}

/** Each position's value and sensitivities, and those of the whole. One that cannot be priced says why. */
export function valuePositions(positions: readonly Position[], data: MarketData, asOf: Day): Valuation {
  const currency = currencyOf(positions, data);
  const pricing = new Pricing(data, asOf, currency);
  const dateOf = memoised(toIso);
  const totals = new Map<RiskFactor, number>();
  const greeks = new GreekLadder();

  function valueOf(position: Position): PositionValue {
    const holding = holdingOf(position, pricing);
    if (!holding) return blankValue('not yet traded');
    const prices = pricing.values();
    const deltas = deltasOf(holding, pricing, prices);
    const claimGreeks = greeks.add(holding, position.market, pricing, deltas);
    const figures = figuresOf(position, holding, deltas, claimGreeks, pricing, prices, dateOf);
    for (const { price, weight } of deltas) totals.set(price, (totals.get(price) ?? 0) + weight);
    return figures;
  }

  // One at a time: keeping a large portfolio's holdings alive together would cost more than valuing them.
  const values = positions.map((position) => {
    const value = attempt(() => valueOf(position));
    return value instanceof Failure ? blankValue('unpriced', problemOf(value)) : value;
  });
  const factors = pricing.liveFactors();
  const total = (key: 'value' | 'pnl' | 'vega' | 'theta'): number => sum(values.map((value) => value[key] ?? 0));
  const deltas = Float64Array.from(factors, (factor) => totals.get(factor) ?? 0);
  const whole = { asOf, currency, data, factors, deltas, today: Float64Array.from(factors, ({ value }) => value) };
  return {
    asOf: toIso(asOf),
    currency,
    total: total('value'),
    pnl: values.some((value) => value.pnl !== null) ? total('pnl') : null,
    vega: total('vega'),
    theta: total('theta'),
    positions: values,
    ladder: deltaLadder(whole),
    greeks: greeks.rungs(),
    exposures: factorExposures(whole),
    notices: pricing.notices(values.filter(({ status }) => status === 'not yet traded').length),
  };
}
