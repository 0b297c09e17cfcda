import { countOf } from '../../domain/format.ts';
import type { SURFACE_NOTICES } from '../../domain/notices/surfaces.ts';
import { andMore, listDates, type Wording } from './wording.ts';

export const SURFACE_WORDING: Wording<typeof SURFACE_NOTICES> = {
  'surfaces-left-out': ({ names, count }) =>
    `Left out, as not of a chosen or known market: ${names.join('; ')}${andMore(count - names.length)}.`,
  'volatility-without-term': ({ sheet }) =>
    `${sheet} names no tenor or contract, so it is read as a 30-day index. Put a tenor such as 3M in its heading if it has one.`,
  'exercise-guessed': ({ sheet, exercise }) =>
    `${sheet} does not name its options' exercise style, so they are taken to be ${exercise === 'american' ? 'American' : 'European'}.`,
  'underlying-prices': ({ market, days }) =>
    `${market} had no prices on ${countOf(days, 'day')} of these options, so the futures that come with them are imported too.`,
  'options-without-futures': ({ market, dates }) =>
    `${market} has no prices on ${listDates(dates)}, so the forwards come from put-call parity. Import the futures with the options to value anything then.`,
  'absurd-smiles': ({ market, count }) =>
    `${market} has ${countOf(count, 'smile')} with absurd values, which no calculation will use. See Market data, Volatility.`,
  'par-yields': ({ sheet }) => `${sheet} is read as par yields, from which zero rates are bootstrapped.`,
};
