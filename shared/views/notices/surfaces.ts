import { COUNT, countOf, formatNumber } from '../../domain/format.ts';
import type { SURFACE_NOTICES } from '../../domain/notices/surfaces.ts';
import { andMore, listDates, type Wording } from './wording.ts';

const someMoves = (count: number, of: number): string =>
  `${count === of ? 'any' : formatNumber(count, COUNT)} of the ${countOf(of, 'past move')}`;

export const SURFACE_WORDING: Wording<typeof SURFACE_NOTICES> = {
  'surfaces-left-out': ({ names, count }) =>
    `Left out, as not of a chosen or known market: ${names.join('; ')}${andMore(count - names.length)}.`,
  'volatility-without-term': ({ sheet }) =>
    `${sheet} names no tenor or contract, so it is read as a 30-day index. Put a tenor such as 3M in its heading if it has one.`,
  'exercise-guessed': ({ sheet, exercise }) =>
    `${sheet} does not name its options’ exercise style, so they are taken to be ${exercise === 'american' ? 'American' : 'European'}.`,
  'underlying-prices': ({ market, days }) =>
    `${market} had no prices on ${countOf(days, 'day')} of these options, so the futures that come with them are imported too.`,
  'options-without-futures': ({ market, dates }) =>
    `${market} has no prices on ${listDates(dates)}, so the forwards come from put-call parity. Import the futures with the options to value anything then.`,
  'absurd-smiles': ({ market, count }) =>
    `${market} has ${countOf(count, 'smile')} with absurd values, which no calculation will use.`,
  'par-yields': ({ sheet }) => `${sheet} is read as par yields, from which zero rates are bootstrapped.`,
  'stale-surface': ({ market, asOf, used }) =>
    `${market} has no volatility surface on ${asOf}, so that of ${used} is used.`,
  'stale-exchange-rate': ({ pair, asOf, used }) => `${pair} has no rate on ${asOf}, so that of ${used} is used.`,
  'stale-zero-curve': ({ currency, asOf, used }) =>
    `${currency} has no zero curve on ${asOf}, so that of ${used} is used.`,
  'no-rate-set': ({ currency }) =>
    `No ${currency} interest rate has been set, so payments over a year away are not discounted: at 5%, that overstates one due in two years by a tenth. Set a rate under Market data, Rates.`,
  'own-volatility': ({ market }) =>
    `${market} options that have a volatility of their own keep it, though the market has a surface. Set it to "surface" to mark them each day.`,
  'volatility-stand-in': ({ market, proxy, count, of }) =>
    `${market} has no surface history for ${someMoves(count, of)}, so its options’ volatility moves as ${proxy ? `the ${proxy} surface` : 'realised volatility'} did.`,
  'volatility-unobserved': ({ market }) =>
    `${market} has no volatility surface, so the P&L holds volatility still while the forecasts move it. Its vega is not tested.`,
  'rates-held-still': ({ currency, count, of }) =>
    `${currency} has no zero curves for ${someMoves(count, of)}, so interest rates stand still in them.`,
  'exchange-rate-held-still': ({ pair, count, of }) =>
    `${pair} has no history for ${someMoves(count, of)}, so its risk is left out of them. Import one under Market data, Rates.`,
  'factors-from-history': ({ isSameDay }) =>
    `Where a scheme models prices alone, volatilities, interest rates and exchange rates take the moves of ${isSameDay ? 'the same past day' : 'past days on which prices moved alike'}.`,
  'surface-drops': ({ market, count, first }) =>
    `The ${market} volatilities behind this result have ${countOf(count, 'open flag')} for sudden drops that look like bad data, the first on ${first}. They can swell VaR, and stressed VaR most of all.`,
};
