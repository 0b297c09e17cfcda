import { countOf } from '../../domain/format.ts';
import { monthLabel } from '../../domain/months.ts';
import type { CONTRACT_NOTICES } from '../../domain/notices/contracts.ts';
import type { Wording } from './wording.ts';

export const CONTRACT_WORDING: Wording<typeof CONTRACT_NOTICES> = {
  'other-settlement': ({ market, usual }) =>
    `Some ${market} positions were saved as plain monthly averages, and are valued so. The market’s convention is ` +
    `${usual === 'contract' ? 'the named month’s own contract' : 'to take the second nearby on expiry day'}: ` +
    `to follow it, set “Settles on” to “${usual}”, or import them again.`,
  'unquoted-delivery': ({ market, month, since }) =>
    `${market} ${monthLabel(month)} has no quote after ${since}, so what is left to deliver moves with the next month.`,
  'gone-to-delivery': ({ market, month }) =>
    `${market} ${monthLabel(month)} futures have expired and bear no risk. Enter any that went to delivery as forwards.`,
  'periods-left-out': ({ market, count }) =>
    `${market} does not trade in quarters, seasons or years, so ${countOf(count, 'such product')} went unread. For gas or power, start a market with --like TTF or --like DEB.`,
  'calendar-ranks': ({ market }) =>
    `The front ${market} column is empty from each expiry to the month’s end, so the columns are read as calendar months ahead.`,
};
