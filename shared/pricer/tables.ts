import { countOf, decimal, formatNumber, money, percent, type NumberFormat } from '../format.ts';
import { priceUnit, quoteValue } from '../market.ts';
import type { Column } from '../table.ts';
import type { Quote, Sensitivities, VanillaQuote } from './quote.ts';

export type Measure = 'price' | keyof Sensitivities;

export const MEASURES: Readonly<Record<Measure, { readonly label: string; readonly meaning: string }>> = {
  price: { label: 'Price', meaning: 'The discounted mean payoff' },
  delta: { label: 'Delta', meaning: 'Every price rises by 1' },
  gamma: { label: 'Gamma', meaning: 'Change in delta if every price rises by 1' },
  slope: { label: 'Slope', meaning: 'The slope rises by 1, with spot held still' },
  curvature: { label: 'Curvature', meaning: 'The curvature rises by 1, with spot held still' },
  vega: { label: 'Vega', meaning: 'Each volatility rises by 1% of itself' },
  theta: { label: 'Theta', meaning: 'One weekday passes and no price moves' },
};

export const SENSITIVITIES = ['delta', 'gamma', 'slope', 'curvature', 'vega', 'theta'] as const satisfies Measure[];

/** A premium is quoted more finely than the future. */
export function premiumFormat({ listing }: Quote): NumberFormat {
  return decimal(listing ? listing.market.priceDecimals + 2 : 6);
}

export function unitOf({ listing }: Quote): string {
  return listing ? priceUnit(listing.market) : 'price units';
}

/** An amount for one unit, as money for one lot. */
export function perLot({ listing }: Quote, amount: number): number | null {
  return listing && amount * listing.market.lotSize * quoteValue(listing.market);
}

export function precisionOf(quote: Quote): string {
  return quote.simulation ? `Standard error ${formatNumber(quote.standardError, premiumFormat(quote))}` : 'Closed form';
}

export function methodOf({ simulation }: Quote): string {
  const how = simulation ? `, over ${countOf(simulation.paths, 'simulated path')} with seed ${simulation.seed}` : '';
  return `The discounted mean payoff under the quadratic model${how}`;
}

export function sensitivityColumns(quote: Quote): Column<keyof Sensitivities>[] {
  const format = quote.listing && money(quote.listing.market.currency, 2);
  const lot: Column<keyof Sensitivities>[] = format
    ? [{ header: 'One lot', value: (key) => perLot(quote, quote[key]), format }]
    : [];
  return [
    { header: 'Sensitivity', value: (key) => MEASURES[key].label },
    { header: 'One unit', value: (key) => quote[key], format: premiumFormat(quote) },
    ...lot,
    { header: 'What moves', value: (key) => MEASURES[key].meaning },
  ];
}

/** What the price rests on. */
export function quoteFacts(quote: Quote): [label: string, value: string][] {
  const { listing, volatilities: noise } = quote;
  const list = (decimals: number, ...values: number[]): string =>
    values.map((value) => formatNumber(value, decimal(decimals))).join(', ');
  const decimals = listing?.market.priceDecimals ?? 3;
  return [
    ['Curve', listing ? `${listing.market.id} on ${listing.asOf}` : 'Typed in'],
    ['Future', `${list(decimals, quote.forward)} ${unitOf(quote)}`],
    ['Deviation', `${list(decimals, Math.sqrt(quote.variance))} by expiry`],
    ['Expiry', `${list(3, quote.yearsToExpiry)} years`],
    ['Delivery', `${list(3, quote.yearsToDelivery)} years`],
    ['Interest rate', formatNumber(quote.rate, percent(2))],
    ['Slope', list(decimals, quote.factors.slope)],
    ['Curvature', list(decimals, quote.factors.curvature)],
    ['Volatilities', list(decimals, noise.level, noise.slope, noise.curvature)],
    ['Correlations', list(2, noise.levelSlope, noise.levelCurvature, noise.slopeCurvature)],
    ['Taken from', quote.volatilitySource],
  ];
}

export function vanillaTitle({ terms, listing }: Quote): string {
  return `European options at ${formatNumber(terms.strike, decimal(listing?.market.priceDecimals ?? 3))}, by model`;
}

export function vanillaColumns(quote: Quote): Column<VanillaQuote>[] {
  const format = premiumFormat(quote);
  return [
    { header: 'Model', value: (row) => row.model },
    { header: 'Call', value: (row) => row.call, format },
    { header: 'Put', value: (row) => row.put, format },
    {
      header: 'Black volatility',
      value: (row) => row.impliedVolatility,
      format: percent(),
      help: 'The volatility that gives the same prices in Black’s formula.',
    },
    { header: 'Formula', value: (row) => (row.distribution === 'normal' ? 'Bachelier' : 'Black') },
    { header: 'Fitted to', value: (row) => row.fittedTo, format: 'date' },
  ];
}
