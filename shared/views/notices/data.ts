import { countOf } from '../../domain/format.ts';
import { FLAG_LABELS } from '../../domain/markets/flags.ts';
import type { DATA_NOTICES } from '../../domain/notices/data.ts';
import { andMore, type Wording } from './wording.ts';

export const DATA_WORDING: Wording<typeof DATA_NOTICES> = {
  recorded: ({ text }) => text,
  'open-flags': ({ market, count, first }) =>
    `The ${market} prices behind this result have ${countOf(count, 'open flag')}: ` +
    `${first.map(({ kind, date }) => `${FLAG_LABELS[kind].toLowerCase()} on ${date}`).join(', ')}${andMore(count - first.length)}.`,
  'stressed-window-flags': ({ market, date, count }) =>
    `The stressed window has an open flag on the ${market} prices of ${date}${andMore(count - 1)}.`,
  'earlier-as-of': ({ asked, asOf }) => `There are no prices on ${asked}, so the figures are as of ${asOf}.`,
  'market-ahead': ({ market, lastDate, behind, asOf }) =>
    `${market} has prices to ${lastDate}, but ${behind.join(' and ') || 'another market'} only to ${asOf}, so the figures are as of then.`,
  'market-behind': ({ market, asOf }) => `The latest prices of ${market} are from ${asOf}.`,
  'missing-characters': ({ characters, standIn }) =>
    `The PDF font lacks ${characters}, shown as ${standIn}. The Excel and HTML reports have every name intact.`,
};
