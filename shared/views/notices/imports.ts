import { countOf, decimal, formatNumber } from '../../domain/format.ts';
import { ROLE_LABELS } from '../../domain/imports/mapping.ts';
import { describeChoices } from '../../domain/imports/options.ts';
import { ENCODING_LABELS, type EncodingGuess } from '../../domain/imports/spelling.ts';
import { monthLabel } from '../../domain/months.ts';
import type { IMPORT_NOTICES } from '../../domain/notices/imports.ts';
import { andMore, type Wording } from './wording.ts';

const MOST_NAMED = 5;

const listed = (names: readonly string[]): string =>
  names
    .slice(0, MOST_NAMED)
    .map((name) => `"${name}"`)
    .join(', ') + andMore(names.length - MOST_NAMED);

const labelIn = (labels: Readonly<Record<string, string>>, key: string): string => labels[key] ?? key;
const titled = (title: string): string => title || 'the table with no title';

export const priceLevel = ({ market, sheet, typical }: { market: string; sheet: string; typical: number }): string =>
  `The ${market} prices in ${sheet} are around ${formatNumber(typical, decimal(2))}`;

const guessed = ({ file, encoding, sample }: EncodingGuess & { file: string }): string =>
  `${file} does not state its encoding. Read as ${labelIn(ENCODING_LABELS, encoding)}, it has "${sample}". If that is garbled, choose another encoding.`;

const SHEET_REASONS = {
  'not-settlements': 'its name says that it does not hold plain settlements',
  'repeats-contracts': 'it has nearbys of a product whose contracts another sheet names',
};

export const IMPORT_WORDING: Wording<typeof IMPORT_NOTICES> = {
  'empty-file': ({ file }) => `${file} is empty.`,
  'bare-headings': ({ file }) => `${file} has no values under its headings.`,
  'stray-file': ({ file }) => `${file} is left out: it is not a table of prices.`,
  'sheet-left-out': ({ sheet, reason }) => `${sheet} is left out: ${SHEET_REASONS[reason]}.`,
  'unread-sheets': ({ file, tabs }) => `${file}: no dated prices were found in ${listed(tabs)}.`,
  'rival-settlements': ({ sheet, read, rival }) =>
    `${sheet}: prices are read from "${read}". If "${rival}" has the settlements, head it "Settle".`,
  'date-from-title': ({ sheet, date }) =>
    `${sheet} has no column of dates, so ${date} is taken from its title or name.`,
  'unnamed-columns': ({ sheet, headings }) =>
    `${sheet}: columns that name no contract are left out: ${listed(headings)}.`,
  'taken-as-front': ({ sheet }) => `${sheet} names no contract, so its prices are taken as the front nearby.`,
  'rates-as-fractions': ({ sheet }) => `${sheet}: the rates are all small, so they are taken as fractions: 0.05 is 5%.`,
  'market-from-title': ({ sheet, name, market }) =>
    `The name or title of ${sheet} speaks of ${name}, so it is taken for ${market}.`,
  'market-against-title': ({ sheet, name, market }) =>
    `The name or title of ${sheet} speaks of ${name}, but it goes into ${market}.`,
  'products-left-out': ({ products }) =>
    `Not chosen, and so left out: ${products || 'the series that name no product'}.`,
  'market-without-expiries': ({ market }) =>
    `${market} is left out, since it has neither an expiry rule nor a table of expiries.`,
  'named-for-expiry': ({ market }) =>
    `${market} has no expiry rule, so each contract is named for the month in which it expires.`,
  'new-market': ({ market, lotSize, unit, currency }) =>
    `${market} is a new market, with lots of ${countOf(lotSize, unit, unit)} priced in ${currency}. Check that under Market data, Specification.`,
  'expiries-move': ({ market, count }) =>
    `The expiry of ${countOf(count, `stored ${market} contract`)} moves. Prices that came in by nearby rank stay with the contracts they were filed under; to refile them, undo their import and repeat it.`,
  'late-last-prices': ({ market, date }) =>
    `The last ${market} prices, of ${date}, come over a year after the others. Check that date.`,
  'masked-revisions': ({ market, count }) =>
    `You have corrected or excluded ${countOf(count, `revised ${market} price`)}. Your change stands until you restore the original.`,
  'weekend-prices': ({ market }) => `Many ${market} prices fall on weekends. Check how the dates were read.`,
  'doubtful-units': (units) => `${priceLevel(units)}, which looks like ${units.evident} and not ${units.usual}.`,
  'units-as-asked': (units) =>
    `${priceLevel(units)}, which looks like ${units.evident}. They are read as ${units.asked}, as asked.`,
  'units-converted': ({ market, kept, from, divided }) =>
    `${market} is kept in ${kept}, so the prices in ${from} are ${divided ? 'divided' : 'multiplied'} by 100.`,
  'market-requoted': ({ market, unit }) =>
    `${market} is quoted in ${unit} from now on, as these prices are. Give strikes and premiums in that unit too.`,
  'remembered-choices': ({ options }) => describeChoices(options),
  'encoding-guessed': guessed,
  'price-encoding-guessed': guessed,
  'contract-from-title': ({ sheet, month }) =>
    `From its name or title, ${sheet} is taken as the ${monthLabel(month)} contract.`,
  'bad-row-skipped': ({ problem }) => `Skipped ${problem}`,
  'saved-mapping': ({ name }) => `The columns are read by the saved mapping "${name}".`,

  'sections-left-out': ({ read, others }) =>
    `Positions are read from ${listed(read.map(titled))}, and not from ${listed(others.map(titled))}.`,
  'column-by-values': ({ heading, role }) =>
    `From its values, the column "${heading}" is read as the ${labelIn(ROLE_LABELS.positions, role).toLowerCase()}.`,
  'all-long': ({ headings }) =>
    `No side is found and no quantity is negative, so every position is long. If ${listed(headings)} gives the side, map it.`,
  'fills-as-positions': () =>
    'These are trades, so the portfolio holds what they add up to, and nothing held before them.',
  'other-assets': ({ count, kinds }) =>
    `Left out as no commodity position: ${countOf(count, 'row')} of ${listed(kinds)}.`,
  'repeated-detail': () => 'This repeats other rows at another level of detail, and is passed over.',
  'round-trip': () => 'This is closed, so it is read as a trade and its opposite.',
  'short-by-title': () => 'This is taken as short, from the title above it.',
  'no-side': () => 'No side is given, so it is taken as long.',
  'taken-as-future': () => 'No type is given, so it is taken as a future.',
  'unknown-product': ({ name, market }) =>
    `"${name}" is not a known market. Another cell names ${market}, which is taken.`,
  'scaled-strike': ({ symbol, strike }) => `"${symbol}" is taken as a strike of ${strike}.`,
  'other-contract-size': ({ market, size, usual, unit }) =>
    `A contract here is ${countOf(size, unit, unit)} and a lot of ${market} is ${countOf(usual, unit, unit)}, so the position is kept in ${unit}.`,
  'other-currency': ({ currency, market, own }) =>
    `The currency is ${currency}, but the prices are taken as ${market}'s, in ${own}.`,
  'unread-columns': ({ headings }) => `These columns are not read: ${headings.join(', ')}.`,
  'unused-cell': ({ heading, type }) => `The column "${heading}" is not used for this ${type.replace('-', ' ')}.`,
  'not-a-position': () => 'This is not a position, and is passed over.',
  'cancelled-trade': () => 'This is cancelled or was never filled, and is left out.',
  'error-as-empty': ({ cell }) => `"${cell}" is taken as an empty cell.`,
  'short-year': ({ name, month }) => `"${name}" is taken as ${month}.`,
  'tenor-in-weekdays': () => 'A tenor in days is counted in weekdays.',
  'volatility-in-percent': ({ above }) => `A volatility above ${above} is taken as per cent.`,
  'unused-premium': () => 'A premium beside a volatility is not used.',
  'no-time-value': ({ market, premium, intrinsic, date }) =>
    `A ${market} option's premium of ${premium} is not above its intrinsic value of ${intrinsic} on ${date}, so it is valued with no volatility. Give one, or today's premium, if it has time value.`,
  incomplete: ({ count, reasons }) =>
    `Incomplete: these figures leave out ${countOf(count, 'position')} that cannot be priced. ${reasons.join(' ')}`,
  'no-prices-yet': ({ market }) => `${market} has no prices yet.`,
};
