import { countOf, decimal, formatNumber } from '../../domain/format.ts';
import { monthLabel } from '../../domain/months.ts';
import type { PRICING_NOTICES } from '../../domain/notices/pricing.ts';
import type { Wording } from './wording.ts';

const norEarlier = (count = 0): string =>
  count > 0 ? ` There is no quote for ${countOf(count, 'earlier date')} either.` : '';

export const PRICING_WORDING: Wording<typeof PRICING_NOTICES> = {
  'stale-prices': ({ market, asOf, used }) => `${market} has no prices on ${asOf}, so those of ${used} are used.`,
  'stale-settlement': ({ market, month, date, used }) =>
    `${market} ${monthLabel(month)} has no settlement on ${date}, so that of ${used} stands for it.`,
  'interpolated-price': ({ market, month, date, earlier }) =>
    `${market} ${monthLabel(month)} is not quoted on ${date}, so its price comes from its neighbours.${norEarlier(earlier)}`,
  'extrapolated-price': ({ market, delivery, model, earlier }) =>
    `${market} delivery on ${delivery} is past the last quoted contract, so its price ` +
    `${model === undefined ? 'is held at that settlement' : `comes from ${model}`}.${norEarlier(earlier)}`,
  'not-yet-held': ({ count, asOf }) => `Not yet held: ${countOf(count, 'position')} traded after ${asOf}.`,
  'no-option-rule': ({ market }) => `${market} has no rule for options, so one with no expiry ends with its future.`,
  'undated-premium': () => 'Volatility implied from an undated premium takes it as the premium on the as-of date.',
  'later-volatilities': ({ model, fittedTo }) =>
    `${model ? `${model} gives option volatilities, but was` : 'The volatilities were'} fitted to later prices, up to ${fittedTo}.`,
  'simulated-payoff': ({ payoff, paths }) =>
    `${payoff} trades are priced by simulation, so their risk is approximate: each scenario is revalued on ${countOf(paths, 'path')}.`,
  'zero-trade-price': () => 'The trade price is 0. Leave it empty if it is not known.',
  'hundredfold-off': ({ term, amount, meant, market, quoted }) =>
    `The ${term} of ${amount} looks a hundredfold off: ${market} is quoted near ${quoted}. Was ${meant} meant?`,
  'unknown-pnl': ({ reason }) => `Its P&L is not known: ${reason}`,
  'thin-curve': ({ date, used }) => `The curve of ${date} is too thin, so that of ${used} is used.`,
  'poor-parabola': ({ rSquared }) =>
    `A parabola fits this curve poorly (R² ${formatNumber(rSquared, decimal(2))}). Prices start from the market, but its slope and curvature say little about its shape.`,
  'far-strike': ({ strike }) => `The strike of ${strike} is far from the market. Check that it is in the quoted units.`,
  'trigger-met': ({ date }) =>
    date === undefined
      ? 'The curve already meets the trigger, so the option is likely to end on its first day.'
      : `The trigger was met on ${date}, so the price is what the option paid then.`,
};
