import type { Day } from '../../shared/domain/dates.ts';
import { builtInMarketCalled } from '../../shared/domain/markets/built-in.ts';
import type { Maturity } from '../../shared/domain/maturities.ts';
import { MONTH_CODES, monthContaining, monthOf, yearOf, type Month } from '../../shared/domain/months.ts';
import { monthNamed } from './dates.ts';
import { parsePeriodName, type NamedAhead, type NamedStrip } from './period-names.ts';

/** A contract month whose year may be given by its last one or two digits only. */
export interface NamedMonth {
  readonly kind: 'month';
  readonly monthOfYear: number;
  readonly yearDigits: string;
}

/** What a name says. `root` is the product's symbol as written, in capitals: `CL`, `C`, `LCO`. */
export type ContractName = {
  readonly root?: string;
  /** Another reading, which the dates of its prices may favour: `M2009` is June 2009, or M for September 2020. */
  readonly otherwise?: ContractName;
} & (
  | NamedMonth
  | NamedStrip
  | NamedAhead
  | { readonly kind: 'nearby'; readonly rank: number }
  | { readonly kind: 'tenor'; readonly tenor: Maturity }
);

type RootTest = (symbol: string) => boolean;

const isBuiltIn: RootTest = (symbol) => builtInMarketCalled(symbol) !== undefined;

const EXCHANGE = '(?:CME|NYMEX|NYM|COMEX|CMX|CBOT|CBT|ICE|SHFE|SHF|DCE|CZCE|CZC|ZCE|INE|GFEX)';
const DECORATION = new RegExp(
  [
    `^(?:CHRIS/)?(?:${EXCHANGE}[-_/:. ]|[/@])`,
    `(?:\\.|(?<=\\d)(?:_FUT)?[-_ ])${EXCHANGE}$|:[XI][A-Z]{3}$|\\s*COMDTY$|!$`,
    // CQG's F.US.CLEZ25 and CON.F.US.CLE.Z25.
    '^(?:CON\\.)?F\\.US\\.|(?<=^CON\\.F\\.US\\.\\w+)\\.',
  ].join('|'),
  'g',
);

/** The US Energy Information Administration's codes for products, in keys such as EER_EPD2F_PE1_Y35NY_DPG. */
const EIA_PRODUCTS: Record<string, string> = { EPD2F: 'HO', EPMRR: 'RB', EPMR: 'HU', EPLLPA: 'PN' };
const TENOR_UNITS: Record<string, readonly [number, string]> = { D: [1, 'D'], W: [7, 'D'], M: [1, 'M'], Y: [12, 'M'] };
const MOST_NEARBYS = 400;

function month(root: string | undefined, monthOfYear = 0, yearDigits = ''): ContractName | undefined {
  const isValid = monthOfYear >= 1 && monthOfYear <= 12 && /^(?:\d\d?|(?:19|20|21)\d\d)$/.test(yearDigits);
  return isValid ? { kind: 'month', root, monthOfYear, yearDigits } : undefined;
}

function nearby(root: string | undefined, digits = '1'): ContractName | undefined {
  const rank = Number(digits);
  return rank >= 1 && rank <= MOST_NEARBYS ? { kind: 'nearby', root, rank } : undefined;
}

function tenor(root: string | undefined, digits = '', unit = ''): ContractName | undefined {
  const [size, storedUnit] = TENOR_UNITS[unit.charAt(0)] ?? [];
  const count = Number(digits) * (size ?? 0);
  const isValid = count >= 1 && count <= (storedUnit === 'M' ? 1200 : 36_500);
  return isValid ? { kind: 'tenor', root, tenor: `${count}${storedUnit ?? ''}` } : undefined;
}

/** China's exchanges write `sc2409`, and Zhengzhou `SR409`. No market elsewhere has such a rank. */
function yearAndMonth(root: string, digits: string): ContractName | undefined {
  const isShort = digits.length === 3 && !digits.startsWith('00') && /^[A-Z]{2}$/.test(root) && !isBuiltIn(root);
  return digits.length === 4 || isShort ? month(root, Number(digits.slice(-2)), digits.slice(0, -2)) : undefined;
}

/** Letters and then digits. `NG1` is a nearby and `CLG1` a contract, which only the symbols that exist can tell. */
function ticker(letters: string, digits: string, isRoot: RootTest): ContractName | undefined {
  const [stem, last] = [letters.slice(0, -1).replace(/[ _-]$/, ''), letters.slice(-1)];
  const monthOfYear = MONTH_CODES.indexOf(last) + 1;
  // G25 is February, and not gasoil's 25th nearby.
  if (digits.length < 4 && letters !== 'G' && isRoot(letters) && !yearAndMonth(letters, digits))
    return nearby(/^(?:\w+[ _-])?[FM]$/.test(letters) ? stem || undefined : letters, digits);
  const byYear = yearAndMonth(letters, digits);
  if (byYear && (monthOfYear === 0 || !/^(?:19|20)\d\d$/.test(digits))) return byYear;
  const byCode = byYear && month(stem || undefined, monthOfYear, digits);
  if (byCode)
    return isRoot(letters)
      ? { ...byYear, otherwise: byCode }
      : isRoot(stem)
        ? byCode
        : { ...byCode, otherwise: byYear };
  if (/^R(?:CL|NG)C$/.test(letters)) return nearby(stem.slice(1), digits);
  if (last === 'C' && stem.length > 1 && isRoot(stem)) return nearby(stem, digits);
  return monthOfYear > 0 ? month(stem || undefined, monthOfYear, digits) : nearby(letters, digits);
}

type Groups = readonly (string | undefined)[];
const ROOT = '(?:([A-Z][A-Z0-9]{0,15})[ _-]+)?';
const TICKER = /^([A-Z0-9][A-Z0-9_-]{0,15}(?:[A-Z]| [FGHJKMNQUVXZ])|[A-Z])[ ._-]?(\d{1,4})$/;

/** The first that gives a name wins. */
const FORMS: readonly (readonly [RegExp, (groups: Groups, isRoot: RootTest) => ContractName | undefined])[] = [
  [
    new RegExp(`^${ROOT}([A-Z]{3,9})[ .'/_-]*(\\d\\d|\\d{4})$`),
    ([root, name, year]) => month(root, monthNamed(name ?? ''), year),
  ],
  [/^(\d\d|\d{4})[ -]([A-Z]{3,9})$/, ([year, name]) => month(undefined, monthNamed(name ?? ''), year)],
  [
    new RegExp(`^${ROOT}(\\d{4})(?:[-/.M](\\d\\d?)|(\\d\\d)(?:00)?)$`),
    ([root, year, apart, joined]) => month(root, Number(apart ?? joined), year),
  ],
  [/^([A-Z]{1,4})?((?:19|20)\d\d)(\d\d)(?:00)?(?:\.0)?$/, ([root, year, number]) => month(root, Number(number), year)],
  [
    /^([A-Z]{1,4})([A-Z]{3})(\d\d|\d{4})$/,
    ([root = '', name = '', year], isRoot) => (isRoot(root) ? month(root, monthNamed(name), year) : undefined),
  ],
  // CL24M is June 2024, but CL 24M is a tenor, which is how a history writes one.
  [
    /^([A-Z]{1,4})(?![ _-]\d\dM$)[ _-]?(\d\d|\d{4})([FGHJKMNQUVXZ])$/,
    ([root = '', year, code = ''], isRoot) =>
      isRoot(root) ? month(root, MONTH_CODES.indexOf(code) + 1, year) : undefined,
  ],
  // NinjaTrader's form: CL 12-25.
  [/^([A-Z][A-Z0-9]{0,5}|6[A-Z]) (\d\d)-(\d\d)$/, ([root, number, year]) => month(root, Number(number), year)],
  [/^(\d\d?)[-/.](\d{4})$/, ([number, year]) => month(undefined, Number(number), year)],
  [
    new RegExp(`^${ROOT}(\\d{1,5})[ -]?(D|DAYS?|W|WKS?|WEEKS?|M|MOS?|MTHS?|MONTHS?|Y|YRS?|YEARS?)$`),
    ([root, count, unit]) => tenor(root, count, unit),
  ],
  [/^EER_([A-Z0-9]+)_PE(\d)_\w+$/, ([code = '', rank]) => nearby(EIA_PRODUCTS[code] ?? code, rank)],
  [
    /(?:^|FUTURES? )(?:CONTRACT|NEARBY|MONTH)[ _]?(\d{1,3})(?: \(?DOLLARS PER .*)?$/,
    ([rank]) => nearby(undefined, rank),
  ],
  [/^FRONT(?:[ _-]MONTH)?$|^([A-Z]{1,4})=F$/, ([root]) => nearby(root)],
  // Bloomberg can repeat the year in full after a one-digit ticker: HGJ8 08.
  [
    /^([A-Z]+) ?([FGHJKMNQUVXZ])(\d) (\d\3)$/,
    ([root, code = '', , year]) => month(root, MONTH_CODES.indexOf(code) + 1, year),
  ],
  // Refinitiv gives an expired contract's decade after a caret.
  [
    /^([A-Z]+)([FGHJKMNQUVXZ])(\d)\^(\d)$/,
    ([root, code = '', year = '', decade = '']) => month(root, MONTH_CODES.indexOf(code) + 1, decade + year),
  ],
  [
    TICKER,
    ([letters = '', digits = ''], isRoot) => (/[A-Z]/.test(letters) ? ticker(letters, digits, isRoot) : undefined),
  ],
];

const plain = (text: string): string =>
  text.slice(0, 200).toUpperCase().replace(/\s+/g, ' ').trim().replace(DECORATION, '');

/** Undefined when the text names no contract, nearby or tenor. `isRoot` knows which symbols are products. */
export function parseContractName(text: string, isRoot: RootTest = isBuiltIn): ContractName | undefined {
  // Only its small c tells Refinitiv's corn, Cc1, from cocoa, CC1.
  const [, root, rank] = /^([A-Z]+)c(\d+)$/.exec(text) ?? [];
  if (root) return nearby(root, rank);
  const name = plain(text);
  const period = parsePeriodName(name);
  if (period) return period;
  for (const [pattern, read] of FORMS) {
    const match = pattern.exec(name);
    const parsed = match && read(match.slice(1), isRoot);
    if (parsed) return parsed;
  }
  // A ticker can come with its month in words: CLN24 (Jul '24).
  const [, ticker] = /^(\w+\d) \([A-Z]{3,9} '?\d+\)$/.exec(name) ?? [];
  return ticker === undefined ? undefined : parseContractName(ticker, isRoot);
}

/** Whether the text is two contracts or two nearbys, as in `CLG24-CLH24`, `Feb24/Mar24`, `CL1-CL2` or `CLG4CLH4`. */
export function isSpreadName(text: string, isRoot: RootTest = isBuiltIn): boolean {
  const [, near = '', mark, far = ''] = /^(.*?[A-Z].*?\d) ?([-/:])? ?([A-Z].*\d)$/.exec(plain(text)) ?? [];
  const [first, second] = [near, far].map((leg) => parseContractName(leg, isRoot));
  const isDated = (name: ContractName | undefined): boolean => name?.kind === 'month' || name?.kind === 'strip';
  if (
    !first ||
    !second ||
    (first.kind !== second.kind && !(mark && isDated(first) && isDated(second))) ||
    (!mark && first.root !== second.root)
  )
    return false;
  // A market's own id can have a digit in it, as in H2-AZ24.
  return !isRoot(parseContractName(text, isRoot)?.root ?? '');
}

/** An exchange's name for a butterfly, a strip or a crack: `CL:BF N4-Q4-U4`, `CLN4-CLQ4-CLU4`. */
export const isStrategyName = (text: string): boolean =>
  /^[A-Z\d]{2,4}:[A-Z\d]{2}[ :]|^(?:[A-Z]*[FGHJKMNQUVXZ]\d\d?[-/]){2}|\b(?:BUTTER)?FLY\b|\bCONDOR\b/.test(plain(text));

/** The spot price that vendors list above a curve: `CLY00 (Cash)`. */
export const isCashName = (text: string): boolean =>
  /^\w{1,3}Y00\b|^\(?(?:CASH|SPOT)\b|\b(?:CASH|SPOT)\)?$/.test(plain(text));

/**
 * A parser that learns from the names of one file. `TTF1, TTF2` and `M1, M2` count nearbys, since their last letter
 * never changes; `TTF1, TTG1` and `M1, N1` are contracts.
 */
export function contractNameParser(
  names: readonly string[],
  isRoot: RootTest = isBuiltIn,
): (text: string) => ContractName | undefined {
  const tickers = [...new Set(names)].flatMap((name) => {
    const [, letters, digits] = TICKER.exec(plain(name)) ?? [];
    return letters && digits?.length !== 4 && MONTH_CODES.includes(letters.slice(-1))
      ? [{ letters, rank: Number(digits) }]
      : [];
  });
  const spellings = [...new Set(tickers.map(({ letters }) => letters))];
  const countsNearbys = (letters: string): boolean => {
    const stem = letters.slice(0, -1);
    const ranks = tickers.filter((one) => one.letters === letters).map(({ rank }) => rank);
    if (spellings.some((other) => other !== letters && other.slice(0, -1) === stem)) return false;
    if (/^[FM]$/.test(letters)) return Math.min(...ranks) <= 12;
    // CLZ1 and CLZ2 are two Decembers, but SM1 and SM2 are soybean meal's nearbys and not soybeans' Junes.
    const couldBeMonth = stem.length > 1 && isRoot(stem.trim()) && !/\w\w[ _-][FM]$/.test(letters);
    return ranks.includes(1) && ranks.includes(2) && !couldBeMonth;
  };
  const counted = new Set(spellings.filter(countsNearbys));
  return (text) =>
    parseContractName(text, (symbol) => counted.has(symbol) || (!/[ _-].$/.test(symbol) && isRoot(symbol)));
}

/**
 * The month that a name means on `day`. Two digits give the nearest such year. One gives the first such contract still
 * to deliver, with a month's grace for a price that is published late.
 */
export function monthOn({ monthOfYear, yearDigits }: NamedMonth | NamedStrip, day: Day): Month {
  const written = monthOf(Number(yearDigits), monthOfYear);
  if (yearDigits.length === 4) return written;
  const present = monthContaining(day);
  const earliest = yearDigits.length === 2 ? monthOf(yearOf(present) - 50, 1) : present - 1;
  const cycle = 12 * 10 ** yearDigits.length;
  return written + cycle * Math.ceil((earliest - written) / cycle);
}

/** Of a name's two readings, the one whose month is nearer to a day on which it was quoted. */
export function readingOn(name: ContractName, day: Day): ContractName {
  const { otherwise, ...first } = name;
  const distance = (one: ContractName): number =>
    one.kind === 'month' ? Math.abs(monthOn(one, day) - monthContaining(day)) : Infinity;
  return otherwise && distance(otherwise) < distance(first) ? otherwise : first;
}
