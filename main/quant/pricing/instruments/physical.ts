import { Failure } from '../../../../shared/domain/errors.ts';
import { unitsPer } from '../../../../shared/domain/markets/units.ts';
import { firstDayOf, type Month } from '../../../../shared/domain/months.ts';
import type { Contract, PositionOf } from '../../../../shared/domain/positions.ts';
import type { Settlement } from '../../../../shared/domain/specifications.ts';
import { monthsOf } from '../averages.ts';
import type { Instrument } from '../holding.ts';
import { linearHolding, stripHolding } from '../linear-holding.ts';
import type { MarketPrices } from '../market-prices.ts';
import { settledPrice, weightedPrice, type MonthPrice } from '../month-prices.ts';
import type { Pricing } from '../pricing.ts';

type Physical = PositionOf<'physical' | 'inventory'>;

/** Each market's price, with what it adds to a price in the position's own units and currency. */
type Components = ReadonlyMap<MarketPrices, number>;

function componentsOf(position: Physical, pricing: Pricing): Components {
  const own = pricing.market(position.market).spec;
  const components = new Map<MarketPrices, number>();
  function add(id: string, sign: number): MarketPrices {
    const market = pricing.market(id);
    const { unit, lotSize } = market.spec;
    const units = unitsPer(own.unit, unit);
    if (units === undefined) {
      throw new Failure('invalid-input', `${id} is priced by the ${unit}, which does not convert to ${own.unit}.`);
    }
    const weight = (units * pricing.lotValue(id)) / lotSize / (pricing.lotValue(own.id) / own.lotSize);
    components.set(market, (components.get(market) ?? 0) + sign * weight);
    return market;
  }
  function addOutright(id: string, parent: string | undefined, sign: number): void {
    if ((add(id, sign).spec.parent ?? undefined) !== parent) {
      const message = `It was entered with ${id} as ${parent ? `a differential to ${parent}` : 'an outright price'}, which its specification no longer says.`;
      throw new Failure('conflict', message, 'Edit or import the position again.');
    }
    if (parent !== undefined) add(parent, sign);
  }
  addOutright(position.market, position.parent, 1);
  if (position.type === 'physical' && position.index !== undefined)
    addOutright(position.index, position.indexParent, -1);
  return components;
}

/** A rank rolls as soon as any of the markets does, so that none of its prices is ever final. */
function latestMonths(components: Components, contract: Contract): Month[] {
  const choices = [...components.keys()].map((market) => market.monthsOf(contract));
  return choices.reduce((latest, months) => (months[0]! > latest[0]! ? months : latest));
}

function priceIn(components: Components, month: Month, settlement: Settlement): MonthPrice {
  const parts = [...components].flatMap(([market, weight]) =>
    weight === 0 ? [] : { weight, price: settledPrice(market, month, market.spec.parent ? 'contract' : settlement) },
  );
  return weightedPrice(parts);
}

/** The commodity at a place, for a fixed price or an index plus a differential. Each month is paid at its end. */
export const physical: Instrument<'physical'> = (position, pricing) => {
  const components = componentsOf(position, pricing);
  const { contract, settlement = 'contract' } = position;
  const months = contract.kind === 'strip' ? monthsOf(contract.months) : latestMonths(components, contract);
  const priceOf = (month: Month): MonthPrice => {
    const price = priceIn(components, month, settlement);
    return { ...price, lastDay: Math.max(price.lastDay, firstDayOf(month + 1) - 1) };
  };
  return stripHolding(position, months, priceOf, pricing);
};

/** Stock that is already owned, worth the price of its month, or of the front contract once that month has gone. */
export const inventory: Instrument<'inventory'> = (position, pricing) => {
  const components = componentsOf(position, pricing);
  const [front, named] = [{ kind: 'nearby', rank: 1 } as const, position.contract].map(
    (contract) => latestMonths(components, contract)[0]!,
  );
  const { lastDay, fixed, toCome } = priceIn(components, Math.max(front!, named!), 'contract');
  const size = pricing.size(position);
  const held = linearHolding({ expiry: lastDay, size, tradePrice: 0, fixed, terms: toCome }, pricing);
  return { ...held, realised: () => -size * (position.tradePrice ?? 0) };
};
