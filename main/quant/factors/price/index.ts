import { toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { shocksOn } from '../../../../shared/domain/risk/stress.ts';
import { daysPastCurve } from '../../market/delivery-price.ts';
import { undeliveredShare } from '../../market/delivery-volume.ts';
import { historyOf, marketCurveOn, type MarketData } from '../../market/market-data.ts';
import type { CurveSection, FactorKind, PriceFactor } from '../factor.ts';
import { balancePrice } from './balance.ts';
import { replayPrices } from './replay.ts';
import { shockedPrices } from './shocks.ts';

/** The market price of each delivery on a later day, or on its own date if that is sooner. */
function observedPrices({ market, asOf, factors }: CurveSection, data: MarketData, day: Day): number[] {
  const quoted = marketCurveOn(data, market, asOf).curve.expiries;
  const latest = marketCurveOn(data, market, day);
  const history = historyOf(data, market);
  return factors.map((factor) => {
    const { delivery, month } = factor;
    const later = delivery < day ? marketCurveOn(data, market, delivery) : latest;
    // A contract that has dropped off either end would take its neighbour's price, and the roll would pass for a return.
    const isOffCurve = delivery < later.curve.expiries[0]! || daysPastCurve(later.curve, delivery) > 0;
    const isListed = quoted.includes(delivery);
    const isBalance = isListed && undeliveredShare(history.market, month, asOf) < 1;
    const price = isBalance
      ? balancePrice(history, factor, asOf, day)
      : isOffCurve && isListed
        ? undefined
        : later.price(delivery);
    if (price !== undefined) return price;
    throw new Failure(
      'insufficient-data',
      `${market} has no price on ${toIso(later.curve.day)} for delivery on ${toIso(delivery)}, so the P&L is not known.`,
    );
  });
}

export const price: FactorKind<PriceFactor> = {
  observed: observedPrices,
  replay: replayPrices,
  shock(section, data, test, values) {
    for (const shock of shocksOn(test, section.market)) {
      values.set(
        shockedPrices({ ...section, today: values.slice(section.first, section.end) }, data, shock),
        section.first,
      );
    }
  },
};
