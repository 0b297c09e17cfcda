import { Failure } from '../../../../shared/domain/errors.ts';
import { unitsPer } from '../../../../shared/domain/markets/units.ts';
import type { Month } from '../../../../shared/domain/months.ts';
import type { Leg, PositionOf } from '../../../../shared/domain/positions.ts';
import { monthVolume } from '../../market/delivery-volume.ts';
import { sum } from '../../numerics/statistics.ts';
import { weightedSum, type Instrument } from '../holding.ts';
import { linearHolding } from '../linear-holding.ts';
import type { MarketPrices } from '../market-prices.ts';
import { futurePrice, weightedPrice } from '../month-prices.ts';
import type { Pricing } from '../pricing.ts';

type Spread = PositionOf<'spread' | 'spread-option'>;

/** A leg's months, each with what its price adds to the spread's: 42 for heating oil against crude. */
type WeightedLeg = readonly { readonly market: MarketPrices; readonly month: Month; readonly weight: number }[];

interface Weighing {
  readonly legs: readonly WeightedLeg[];
  /** What the whole position gains when the spread's price rises by 1. */
  readonly size: number;
  /** The legs in its own market differ in volume and do not cancel, so no one price says what the spread cost. */
  readonly isUneven: boolean;
}

/** The greater of what is bought and what is sold. */
function largerSide(amounts: readonly number[]): number {
  let [bought, sold] = [0, 0];
  for (const amount of amounts) {
    if (amount > 0) bought += amount;
    else sold -= amount;
  }
  return Math.max(bought, sold);
}

function weigh(spread: Spread, pricing: Pricing): Weighing {
  const { spec } = pricing.market(spread.market);
  const legs = (spread.legs as readonly Leg[]).map(({ market: id, contract, ratio }) => {
    const market = pricing.market(id);
    const months = market.monthsOf(contract);
    const volumes = months.map((month) => monthVolume(market.spec, month));
    return { market, ratio, months, volumes, volume: sum(volumes) };
  });
  const own = legs.filter(({ market }) => market.spec === spec);
  const amounts = own.map(({ ratio, volume }) => ratio * volume);
  // The volume that the price is quoted on: one lot for a calendar spread, and three for a 3:2:1 crack.
  const quoted = largerSide(amounts);
  const unit = quoted * pricing.lotValue(spec.id);
  const ownUnits = (spec.lotSize * quoted) / largerSide(own.map(({ ratio }) => ratio));
  const isByUnits = legs.some(({ market }) => market.spec.delivery);
  return {
    legs: legs.map(({ market, ratio, months, volumes, volume }) => {
      const other = market.spec;
      const isMatched = isByUnits && other !== spec;
      const lots = isMatched
        ? (ratio * ownUnits * (unitsPer(spec.unit, other.unit) ?? 1)) / (other.lotSize * volume)
        : ratio;
      return months.map((month, i) => ({
        market,
        month,
        weight: (lots * volumes[i]! * pricing.lotValue(other.id)) / unit,
      }));
    }),
    size: pricing.lots(spread, own[0]!.months) * unit,
    isUneven: own.some(({ volume }) => volume !== own[0]!.volume) && sum(amounts) !== 0,
  };
}

/** For a spread of single contracts: what each leg's price adds to the spread's, and the position's size. */
export function legWeights(spread: Spread, pricing: Pricing): { weights: number[]; size: number } {
  const { legs, size, isUneven } = weigh(spread, pricing);
  const lots = largerSide(spread.legs.map(({ ratio }) => ratio));
  return { weights: legs.map((leg, i) => (isUneven ? spread.legs[i]!.ratio / lots : leg[0]!.weight)), size };
}

/** Futures traded together. A leg that expires stays at its final settlement, and leaves the others open. */
export const spread: Instrument<'spread'> = (position, pricing) => {
  const { legs, size, isUneven } = weigh(position, pricing);
  const { tradePrice } = position;
  if (isUneven && tradePrice !== undefined) {
    throw new Failure(
      'invalid-input',
      'Its legs deliver different volumes, so one trade price does not say what they cost.',
      'Give each leg a row, with its own price.',
    );
  }
  const priced = legs.map((leg) =>
    leg.map(({ market, month, weight }) => ({ price: futurePrice(market, month), weight })),
  );
  const { lastDay, fixed, toCome } = weightedPrice(priced.flat());
  const nearExpiry = Math.min(...priced.map((leg) => Math.max(...leg.map(({ price }) => price.lastDay))));
  const holding = linearHolding({ expiry: lastDay, nearExpiry, size, tradePrice, fixed, terms: toCome }, pricing);
  if (!isUneven || holding.underlying === undefined) return holding;
  // It is shown as it is quoted: one leg's price less another's.
  const ownLots = largerSide(position.legs.map(({ market, ratio }) => (market === position.market ? ratio : 0)));
  const quotes = priced.map((leg, i) => {
    const { market, ratio } = position.legs[i]!;
    const price = weightedPrice(leg);
    const scale = market === position.market ? ratio / ownLots / sum(leg.map(({ weight }) => weight)) : 1;
    return scale * (price.fixed() + weightedSum(price.toCome()));
  });
  return { ...holding, underlying: sum(quotes) };
};
