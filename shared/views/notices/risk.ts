import { countOf } from '../../domain/format.ts';
import type { RISK_NOTICES } from '../../domain/notices/risk.ts';
import { listDates, type Wording } from './wording.ts';

const PARTS = {
  'previous-day': 'The day before',
  'var-change': 'The change in VaR',
  'day-pnl': 'The day’s P&L',
  'stressed-var': 'Stressed VaR',
};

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
  'filter-not-converged': () =>
    'The GARCH fit to the portfolio’s P&L did not converge, and the best parameters reached stand in.',
  'garch-not-converged': ({ market, nearbys }) =>
    `A GARCH fit did not converge, and the best parameters reached stand in: ${market} nearby ${nearbys.join(', ')}.`,
  refitted: ({ model, asOf, fittedTo }) =>
    `${model} has seen prices after ${asOf}, so it was fitted afresh to those up to ${fittedTo}.`,
  'separate-models': () => 'Each market has its own model, joined to the others by one correlation of its prices.',
  'thin-tail': ({ scenarios }) =>
    `${countOf(scenarios, 'scenario')} cannot resolve this level, so VaR and ES are just the worst of them.`,
  'part-missing': ({ part, reason }) => `${PARTS[part]} is not available. ${reason}`,
  'limit-unmeasured': ({ limit, reason }) => `The limit on ${limit} could not be checked. ${reason}`,
  'scheme-failed': ({ scheme, reason }) => `${scheme} could not run. ${reason}`,
  'dates-left-out': ({ count, date, reason }) =>
    `Left out: ${countOf(count, 'as-of date')}, the first on ${date}. ${reason}`,
  hindsight: ({ model, fittedTo }) =>
    `${model} prices some positions, and was fitted with hindsight, to prices up to ${fittedTo}.`,
};
