import { countOf, decimal, formatNumber } from '../../domain/format.ts';
import type { MODEL_NOTICES } from '../../domain/notices/models.ts';
import { listDates, type Wording } from './wording.ts';

export const MODEL_WORDING: Wording<typeof MODEL_NOTICES> = {
  'non-positive-quotes': ({ count, dates }) =>
    `A log model cannot take a zero or negative price, so it leaves out ${countOf(count, 'quote')}: ${listDates(dates)}.`,
  'thin-dates': ({ fewest, dates }) =>
    `Left out for having fewer than ${countOf(fewest, 'usable contract')}: ${listDates(dates)}.`,
  'no-maximum': () =>
    'The search stopped before it reached a maximum. Treat the parameters as rough, or try a smaller model.',
  'starts-disagree': ({ lower, starts, gap }) =>
    `The starts disagree: ${lower} of ${starts} ended at a lower maximum, the nearest by ${formatNumber(gap, decimal(1))} in log-likelihood. The best is shown; more starts may find a better one.`,
  'on-bound': ({ parameters }) =>
    `On the edge of the allowed range, which the other standard errors take as given: ${parameters.join('; ')}.`,
  unidentified: ({ parameters }) =>
    `Not identified, since very different values fit about as well: ${parameters.join('; ')}.`,
  'loose-long-price': () =>
    'The long-term price is more volatile than the spot price: the quoted curve is too short to pin it down.',
  'loose-equilibrium': () =>
    'This period cannot place the long-term price, so do not rely on its level or on the real-world forecast. Fitted curves and option prices do not depend on it.',
  'flat-rate': ({ fewest, found, from, to }) =>
    `The interest rate is held flat, which makes this the Gibson–Schwartz fit. A stochastic rate takes at least ${fewest} zero curves, ` +
    `with rates that move, from ${from} to ${to}, and there ${found === 1 ? 'is' : 'are'} ${found}. Import them under Market data, Rates.`,
  'old-implied': ({ model, date }) =>
    `${model} matches the implied volatilities of ${date}, which are out of date. Calibrate it again.`,
  'undiscounted-project': () =>
    'The workspace’s interest rate is zero, so years of cash flows are not discounted. Give a rate.',
  'loose-calibration': ({ model }) =>
    `${model} has parameters that the prices do not pin down, and a long project leans on them. Compare other calibrations.`,
  'far-unit-cost': ({ cost, unit }) => `The cost of a unit, ${cost}, is far from the price. It is read in ${unit}.`,
  'not-fitted': ({ reason }) => `Not fitted. ${reason}`,
};
