import { toIsoMonth } from '../../../shared/domain/months.ts';
import type { GreekRung } from '../../../shared/domain/portfolios/valuation.ts';
import { monthVolume } from '../market/delivery-volume.ts';
import type { Holding } from './holding.ts';
import { directly } from './horizon.ts';
import type { Price } from './market-prices.ts';
import type { Pricing } from './pricing.ts';
import { deltasOf, gammaOf, vegaOf } from './sensitivities.ts';

/** The Greeks of options, gathered by the market and month of the futures that they are on. */
export class GreekLadder {
  private readonly byMonth = new Map<string, GreekRung>();

  private rungOf({ market, month }: Price): GreekRung {
    const key = `${market} ${toIsoMonth(month)}`;
    if (!this.byMonth.has(key))
      this.byMonth.set(key, { market, month: toIsoMonth(month), delta: 0, gamma: 0, vega: 0, theta: 0 });
    return this.byMonth.get(key)!;
  }

  /** Gives the holding's own gamma and vega. Delta goes to each future that a claim reads, and the rest to its first in `market`. */
  add(holding: Holding, market: string, pricing: Pricing, state: Float64Array): Pick<GreekRung, 'gamma' | 'vega'> {
    const { asOf } = pricing;
    const perLot = (price: Price): number =>
      pricing.lotValue(price.market) * monthVolume(pricing.market(price.market).spec, price.month);
    const own = { gamma: 0, vega: 0 };
    for (const claim of holding.claims ?? []) {
      const first = claim.prices.find((price) => price.market === market) ?? claim.prices[0]!;
      const rung = this.rungOf(first);
      const [gamma, vega] = [gammaOf(claim, market, asOf, state) / perLot(first), vegaOf(claim, asOf, state)];
      for (const totals of [own, rung]) {
        totals.gamma += gamma;
        totals.vega += vega;
      }
      rung.theta += claim.size * (claim.on(directly(asOf + 1))(state) - claim.on(directly(asOf))(state));
      for (const { price, weight } of deltasOf({ expiry: holding.expiry, claims: [claim] }, pricing, state)) {
        this.rungOf(price).delta += weight / perLot(price);
      }
    }
    return own;
  }

  rungs(): GreekRung[] {
    return [...this.byMonth].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, rung]) => rung);
  }
}
