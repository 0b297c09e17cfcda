import { sectionsOf, type FactorSet, type Section, type VolatilityFactor } from '../factor.ts';

/** Where each factor of a section lies on its smile, as prices move. */
export class Strikes {
  /** The index in the whole set of each one's price, or −1 for one that stays at the money. */
  private readonly prices: Int32Array;
  private readonly logStrikes: Float64Array;
  private readonly todays: Float64Array;
  private lastPrice = NaN;
  private lastLog = 0;

  constructor({ whole, market, factors }: Section<VolatilityFactor>) {
    const indices = new Map<number, number>();
    whole.factors.forEach(
      (factor, i) => factor.kind === 'price' && factor.market === market && indices.set(factor.delivery, i),
    );
    this.prices = Int32Array.from(factors, ({ struck }) => (struck && indices.get(struck.delivery)) ?? -1);
    this.logStrikes = Float64Array.from(factors, ({ struck }) => Math.log(struck?.strike ?? 1));
    this.todays = whole.today;
  }

  /** On one path of a block. A price that is not positive has no moneyness, and is taken to be where it is today. */
  logMoneyness(i: number, values: Float64Array, width = 1, path = 0): number {
    const index = this.prices[i]!;
    if (index < 0) return 0;
    const moved = values[index * width + path]!;
    const price = moved > 0 ? moved : this.todays[index]!;
    // Neighbours mostly share a price.
    if (price !== this.lastPrice) this.lastLog = Math.log((this.lastPrice = price));
    return this.logStrikes[i]! - this.lastLog;
  }
}

export const isOfVolatilities = (section: Section): section is Section<VolatilityFactor> =>
  section.kind === 'volatility';

export const volatilitySectionsOf = (set: FactorSet): Section<VolatilityFactor>[] =>
  sectionsOf(set).filter(isOfVolatilities);

/**
 * A smile moves with its forward, so an option slides along it when prices change. This adds that slide to the
 * values of a block. It is undefined when no factor has a smile.
 */
export function smileFollower(set: FactorSet): ((values: Float64Array, width: number) => void) | undefined {
  if (!set.factors.some((factor) => factor.kind === 'volatility' && factor.smile && factor.struck)) return undefined;
  const sections = volatilitySectionsOf(set).map((section) => {
    const strikes = new Strikes(section);
    const smiles = section.factors.map(({ smile, struck }) => struck && smile);
    const levels = Float64Array.from(smiles, (smile, i) => smile?.(strikes.logMoneyness(i, set.today)) ?? 1);
    return { first: section.first, strikes, smiles, levels };
  });
  return (values, width) => {
    for (const { first, strikes, smiles, levels } of sections) {
      for (let path = 0; path < width; path++) {
        for (let i = 0; i < smiles.length; i++) {
          const smile = smiles[i];
          if (smile)
            values[(first + i) * width + path]! *= smile(strikes.logMoneyness(i, values, width, path)) / levels[i]!;
        }
      }
    }
  };
}
