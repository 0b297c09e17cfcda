import type { ChartSpec } from '../../contract/chart-spec.ts';
import { decimal } from '../../domain/format.ts';
import type { Profile, Quote } from '../../domain/pricer/quote.ts';
import { MEASURES, premiumFormat, unitOf, type Measure } from './tables.ts';

const AGAINST: Readonly<Record<Profile['against'], { name: string; axis: (unit: string) => string }>> = {
  strike: { name: 'strike', axis: (unit) => `Strike (${unit})` },
  slopeFloor: { name: 'the slope floor', axis: (unit) => `Slope floor (${unit} a year)` },
  slope: { name: 'today’s slope', axis: (unit) => `Slope (${unit} a year)` },
  expiry: { name: 'expiry', axis: () => 'Years to expiry' },
};

/** In standard errors of the quote. A profile is drawn from fewer paths, and so wanders further. */
const FLAT_WITHIN = 10;

export function profileChart(quote: Quote, { against, own, points }: Profile, measure: Measure): ChartSpec {
  const { label } = MEASURES[measure];
  const unit = unitOf(quote);
  const format = premiumFormat(quote);
  // Rounded, or the axis would stretch rounding error into a shape where a sensitivity is zero.
  const shown = (value: number): number => Number(value.toFixed(format.decimals + 2));
  const values = points.map((point) => shown(point[measure]));
  const [low, high] = [Math.min(...values), Math.max(...values)];
  // The axis takes in zero, which keeps the noise of a simulation in proportion, unless the price has a shape to show.
  const hasShape = measure === 'price' && high - low > FLAT_WITHIN * (quote.standardError ?? 0);
  const range = hasShape ? {} : low > 0 ? { min: 0 } : high < 0 ? { max: 0 } : {};
  return {
    title: `${label} against ${AGAINST[against].name}`,
    x: {
      kind: 'number',
      title: AGAINST[against].axis(unit),
      format: decimal(quote.listing?.market.priceDecimals ?? 2),
    },
    y: { kind: 'number', title: measure === 'price' ? `Price (${unit})` : `${label} of one unit`, format, ...range },
    series: [{ kind: 'line', name: label, points: points.map(({ at }, i) => [at, values[i] ?? null]) }],
    rules: [{ axis: 'x', at: own, label: 'This trade' }],
  };
}
