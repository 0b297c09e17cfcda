import { countOf, decimal, formatNumber, money } from '../../domain/format.ts';
import { monthLabel } from '../../domain/months.ts';
import type { RECORD_NOTICES } from '../../domain/notices/record.ts';
import { andMore, listDates, type Wording } from './wording.ts';

export const RECORD_WORDING: Wording<typeof RECORD_NOTICES> = {
  'suspect-price': ({ market, month, date, price, seen }) =>
    `The price of ${price} for ${market} ${monthLabel(month)} on ${date} is suspect, and the portfolio depends on it. ${seen}`,
  'pnl-beyond-var': ({ pnl, var: valueAtRisk, currency }) =>
    `The day’s ${pnl < 0 ? 'loss' : 'gain'} of ${formatNumber(Math.abs(pnl), money(currency))} is ${formatNumber(Math.abs(pnl) / valueAtRisk, decimal(1))} times the VaR of ${formatNumber(valueAtRisk, money(currency))}. Check the day’s prices and trades.`,
  'traded-after-expiry': ({ position, date, expiry }) =>
    `A trade in ${position} is dated ${date}, after its expiry on ${expiry}, and is left out. Amend or cancel it.`,
  'book-without-limit': ({ book }) => `The book ${book} is under no book’s limit.`,
  'limit-lapsed': ({ limit, to }) => `The limit on ${limit} ended on ${to}, and none has taken its place.`,
  'settlement-assumed': ({ count, dates }) =>
    `For want of a trade price or closing price, ${countOf(count, 'change')} of position took the day’s settlement: ${listDates(dates)}.`,
  'brought-forward': ({ date }) =>
    `The ledger starts on ${date}. What positions had gained before then is not in its P&L.`,
  'exercise-not-held': ({ position, future, date }) =>
    `${position} ended in the money on ${date}. Undated positions are not exercised, so add the ${future} if it is still held.`,
  'already-imported': ({ count }) =>
    `These trades were imported before, and ${countOf(count, 'of them has', 'of them have')} been amended or cancelled since. The later versions stand, unless you import with --again.`,
  'unknown-cancellations': ({ first, count }) =>
    `The ledger has no trade ${first}${andMore(count - 1)}, so there was nothing to cancel.`,
  'replaces-latest': ({ date }) =>
    `With no date, these positions take the place of those of ${date}. Earlier days keep their own.`,
  'closed-rows': ({ count }) =>
    `Left out as closed: ${countOf(count, 'row')} with a closing price. Give the file a date to keep their P&L.`,
  'official-days-restated': ({ date, count }) =>
    `This changes what was held from ${date}, which touches ${countOf(count, 'official day')}. What was reported stands until the evening run is repeated for that date.`,
  recomputed: ({ asOf, var: valueAtRisk, currency, runId }) =>
    `These figures are recomputed. The VaR reported for ${asOf} was ${formatNumber(valueAtRisk, money(currency))} (run ${runId}).`,
  'open-pnl': () => 'This P&L is of the open positions alone. `pnl` includes what has been closed.',
  'provisional-days': ({ dates }) =>
    `The counts include the P&L of ${countOf(dates.count, 'provisional day')}: ${listDates(dates)}.`,
  'days-not-backtested': ({ count, date, reason }) =>
    `Not tested: ${countOf(count, 'official day')}, the first on ${date}. ${reason}`,
};
