import { toIsoMonth } from '../../../shared/domain/months.ts';
import type { GreekRung } from '../../../shared/domain/portfolios/valuation.ts';
import { monthVolume } from '../market/delivery-volume.ts';
import type { Holding, Term } from './holding.ts';
import { directly } from './horizon.ts';
import type { Price } from './market-prices.ts';
import type { Pricing } from './pricing.ts';
import { gammaOf, vegaOf } from './sensitivities.ts';

export type ClaimGreeks = Pick<GreekRung, 'gamma' | 'vega' | 'theta'>;

/** The Greeks of options, gathered by the market and month of the futures that they are on. */
export class GreekLadder {
  private readonly byMonth = new Map<string, GreekRung>();

  private rungOf({ market, month }: Price): GreekRung {
    const key = `${market} ${month}`;
    let rung = this.byMonth.get(key);
    if (!rung)
      this.byMonth.set(key, (rung = { market, month: toIsoMonth(month), delta: 0, gamma: 0, vega: 0, theta: 0 }));
    return rung;
  }

  /** Gives the Greeks of the holding's claims. Delta goes to each future that a claim reads, and the rest to its first in `market`. */
  add(holding: Holding, market: string, pricing: Pricing, deltas: readonly Term[]): ClaimGreeks {
    const [{ asOf }, state] = [pricing, pricing.values()];
    const own = { gamma: 0, vega: 0, theta: 0 };
    if (!holding.claims?.length) return own;
    const perLot = (price: Price): number =>
      pricing.lotValue(price.market) * monthVolume(pricing.market(price.market).spec, price.month);
    for (const claim of holding.claims) {
      const first = claim.prices.find((price) => price.market === market) ?? claim.prices[0]!;
      const rung = this.rungOf(first);
      const [gamma, vega] = [gammaOf(claim, market, asOf, state) / perLot(first), vegaOf(claim, asOf, state)];
      const theta = claim.size * (claim.on(directly(asOf + 1))(state) - claim.on(directly(asOf))(state));
      for (const totals of [own, rung]) {
        totals.gamma += gamma;
        totals.vega += vega;
        totals.theta += theta;
      }
    }
    for (const { price, weight } of deltas) this.rungOf(price).delta += weight / perLot(price);
    return own;
  }

  rungs(): GreekRung[] {
    return [...this.byMonth].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, rung]) => rung);
  }
}
