import { COUNT, countOf, formatNumber, money } from '../../domain/format.ts';
import type { SubjectsOf } from '../../domain/notices/index.ts';
import type { RISK_NOTICES } from '../../domain/notices/risk.ts';
import { listDates, type Wording } from './wording.ts';

const PARTS = {
  'previous-day': 'The day before',
  'var-change': 'The change in VaR',
  'day-pnl': 'The day’s P&L',
  'stressed-var': 'Stressed VaR',
};

const inPercent = (share: number): string => `${Math.round(100 * share)}%`;

function restsOnProxy({ market, proxy, count, of, correlation }: SubjectsOf<'proxy-used'>): string {
  const fit =
    correlation === undefined
      ? `Its moves are taken as they are, so a hedge of ${market} with ${proxy} shows no risk.`
      : `Their correlation is ${correlation.toFixed(3)}.`;
  return `${market} lacks prices for ${formatNumber(count, COUNT)} of ${countOf(of, 'move')} (${inPercent(count / of)}), which rest on ${proxy} as its proxy. ${fit}`;
}

export const RISK_WORDING: Wording<typeof RISK_NOTICES> = {
  'nothing-open': ({ asOf }) => `No position is open on ${asOf}, so there is no risk to measure.`,
  'thin-days': ({ dates }) =>
    `The window leaves out ${countOf(dates.count, 'day')} with too few contracts: ${listDates(dates)}.`,
  'old-window': ({ to }) => `The latest move that could be used is that of ${to}.`,
  'not-daily': () => 'The prices are not daily, so each day of the horizon stands for one step between their dates.',
  'plain-changes': ({ dates }) =>
    `Prices at or below zero move by their plain change, not their relative change: ${listDates(dates)}.`,
  'plain-level-changes': ({ market, dates }) =>
    `The level of ${market} was not positive, so its plain change stands for its log change on ${listDates(dates)}.`,
  'no-log-returns': ({ market, dates }) =>
    `The log returns of ${market} leave out prices at or below zero: ${listDates(dates)}.`,
  'no-log-prices': () => 'A log model has no price at or below zero, so such a price moves in proportion to its size.',
  'proxy-suggested': (subjects) =>
    `${restsOnProxy(subjects)} That proxy is only a suggestion: accept it, or choose another in the specification of ${subjects.market}.`,
  'proxy-used': restsOnProxy,
  'volatility-floored': ({ market, share, floor }) =>
    `The volatility in ${market} is ${inPercent(share)} of its long-run level, and the floor raises it to ${inPercent(floor)}.`,
  'garch-not-converged': ({ market, nearbys }) =>
    `A GARCH fit did not converge, and the best parameters reached stand in: ${market} nearby ${nearbys.join(', ')}.`,
  refitted: ({ model, asOf, fittedTo }) =>
    `${model} has seen prices after ${asOf}, so it was fitted afresh to those up to ${fittedTo}.`,
  'separate-models': () => 'Each market has its own model, joined to the others by one correlation of its prices.',
  'below-filtered': ({ scheme, var: own, filtered, currency }) =>
    `${scheme} probably understates the risk: its VaR is ${formatNumber(own, money(currency))}, and that of FHS is ${formatNumber(filtered, money(currency))}. Use FHS, or backtest ${scheme} on these positions first.`,
  'thin-tail': ({ scenarios }) =>
    `${countOf(scenarios, 'scenario')} cannot resolve this level, so VaR and ES are just the worst of them.`,
  'part-missing': ({ part, reason }) => `${PARTS[part]} is not available. ${reason}`,
  'limit-unmeasured': ({ limit, reason }) => `The limit on ${limit} could not be checked. ${reason}`,
  'scheme-failed': ({ scheme, reason }) => `${scheme} could not run. ${reason}`,
  'dates-left-out': ({ count, date, reason }) =>
    `Left out: ${countOf(count, 'as-of date')}, the first on ${date}. ${reason}`,
  rolled: ({ asOf, onMonths, onRanks }) => {
    const kept = [
      onMonths > 0 && `${countOf(onMonths, 'position')} in seasonal pairs on the same months`,
      onRanks > 0 && `${countOf(onRanks, 'position')} on the same ranks`,
    ];
    return `The book of ${asOf} is rolled through the history, with ${kept.filter(Boolean).join(' and ')}.`;
  },
  hindsight: ({ model, fittedTo }) =>
    `${model} prices some positions, and was fitted with hindsight, to prices up to ${fittedTo}.`,
};
