import { countOf } from '../../domain/format.ts';
import { priceUnit } from '../../domain/market.ts';
import { maturityLabel } from '../../domain/maturities.ts';
import { MONTH_CODES, MONTH_NAMES } from '../../domain/months.ts';
import type { Specification } from '../../domain/specifications.ts';
import {
  CLOCK_LABELS,
  HOLIDAY_LABELS,
  lotText,
  MARGINING_LABELS,
  MONTH_OPTIONS,
  OPTION_RULE_LABELS,
  PROFILE_LABELS,
  ruleText,
  SETTLEMENT_LABELS,
} from './words.ts';

const NO_RULE: [string, string] = ['Expiry', 'No rule: last trading days have to be imported'];

const monthName = (letter = ''): string => MONTH_NAMES[MONTH_CODES.indexOf(letter)] ?? letter;

function optionFacts({ serialOptions, optionSymbols, optionMargining }: Specification): [string, string][] {
  const serials = Object.entries(serialOptions).map(([own, future]) => `${monthName(own)} into ${monthName(future)}`);
  const symbols = optionSymbols.map(
    ({ symbol, exercise, cash }) =>
      `${symbol} (${exercise === 'american' ? 'American' : 'European'}${cash ? ', cash' : ''})`,
  );
  return [
    ['Option premium', MARGINING_LABELS[optionMargining]],
    ['Serial options', serials.join(', ') || 'Into the next listed month'],
    ['Option symbols', symbols.join(', ') || 'None'],
  ];
}

function linkFacts({ delivery, parent, pricesFrom, proxy }: Specification): [string, string][] {
  const facts: [string, string][] = [];
  if (delivery) {
    const clock = delivery.profile === 'base' ? `, with ${CLOCK_LABELS[delivery.clock].replace(/^No/, 'no')}` : '';
    facts.push(['Delivers', PROFILE_LABELS[delivery.profile] + clock]);
    facts.push(['Strips cascade', `${countOf(delivery.cascadeDays, 'business day')} before delivery`]);
  }
  if (parent) facts.push(['Differential to', parent]);
  if (pricesFrom) facts.push(['Prices', `Those of ${pricesFrom}, until it has its own`]);
  if (proxy) facts.push(['Proxy', `${proxy}, where its own history is short or has gaps`]);
  return facts;
}

export function specificationFacts(market: Specification): [string, string][] {
  const { listedMonths, extraHolidays, expiryRules, optionRule } = market;
  const months = MONTH_OPTIONS.filter(({ value }) => listedMonths.includes(value)).map(({ label }) => label);
  const extra = extraHolidays.length > 0 ? `, and ${countOf(extraHolidays.length, 'extra day')}` : '';
  const rules = expiryRules.map((rule): [string, string] => [
    rule.from ? `From ${maturityLabel(rule.from)}` : 'Expiry',
    ruleText(rule),
  ]);
  return [
    ['Lot', lotText(market)],
    ['Quoted in', priceUnit(market)],
    ['Currency', market.currency],
    ...linkFacts(market),
    ['Listed months', months.length === MONTH_OPTIONS.length ? 'All' : months.join(', ')],
    ['Holidays', HOLIDAY_LABELS[market.holidays] + extra],
    ...(rules.length > 0 ? rules : [NO_RULE]),
    ['Exceptions', Object.keys(market.expiryExceptions).sort().map(maturityLabel).join(', ') || 'None'],
    ['Option expiry', optionRule ? OPTION_RULE_LABELS[optionRule] : 'Given with each position'],
    ...optionFacts(market),
    ['Swaps settle on', SETTLEMENT_LABELS[market.swapSettlement]],
  ];
}
