import { countOf, decimal, formatNumber, money, percent, type NumberFormat } from '../../domain/format.ts';
import { priceUnit, quoteValue } from '../../domain/market.ts';
import type { Quote, Sensitivities, VanillaQuote } from '../../domain/pricer/quote.ts';
import type { FactorVolatilities } from '../../domain/pricer/trade.ts';
import type { Column } from '../table.ts';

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

type Fact = [label: string, value: string];

/** A price, at the market's own precision. */
export function priceText({ listing }: Quote, price: number): string {
  return formatNumber(price, decimal(listing?.market.priceDecimals ?? 3));
}

/** The curve and the times that the price rests on. */
export function curveFacts(quote: Quote): Fact[] {
  const { listing, factors } = quote;
  const amount = (price: number, per = ''): string => `${priceText(quote, price)} ${unitOf(quote)}${per}`;
  const years = (value: number): string => `${formatNumber(value, decimal(3))} years`;
  return [
    ['Curve', listing ? `${listing.market.id} on ${listing.asOf}` : 'Typed in'],
    ['Future', amount(quote.forward)],
    ['Slope', amount(factors.slope, ' a year')],
    ['Curvature', amount(factors.curvature, ' a year²')],
    ['Expiry', years(quote.yearsToExpiry)],
    ['Delivery', years(quote.yearsToDelivery)],
    ['Interest rate', formatNumber(quote.rate, percent(2))],
  ];
}

export const VOLATILITY_LABELS: Readonly<Record<keyof FactorVolatilities, string>> = {
  level: 'Level volatility',
  slope: 'Slope volatility',
  curvature: 'Curvature volatility',
  levelSlope: 'Level–slope',
  levelCurvature: 'Level–curvature',
  slopeCurvature: 'Slope–curvature',
};

/** How the factors move, and how far that may take the future. */
export function volatilityFacts(quote: Quote): Fact[] {
  const { volatilities } = quote;
  return [
    ...(['level', 'slope', 'curvature'] as const).map((name): Fact => [
      VOLATILITY_LABELS[name],
      priceText(quote, volatilities[name]),
    ]),
    ...(['levelSlope', 'levelCurvature', 'slopeCurvature'] as const).map((name): Fact => [
      `${VOLATILITY_LABELS[name]} correlation`,
      formatNumber(volatilities[name], decimal(2)),
    ]),
    ['Future’s deviation at expiry', priceText(quote, Math.sqrt(quote.variance))],
  ];
}

export function vanillaTitle(quote: Quote): string {
  return `European options at ${priceText(quote, quote.terms.strike)}, by model`;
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
