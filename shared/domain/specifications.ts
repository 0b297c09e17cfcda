import { z } from 'zod';
import { isoDate, toDay, type IsoDate } from './dates.ts';
import { marketId, marketSpec } from './market.ts';
import { isoMonth, MONTH_CODES, monthContaining, monthLabel, toMonth, type IsoMonth } from './months.ts';

export const HOLIDAY_CALENDARS = ['nymex', 'cbot', 'ice', 'iceUs', 'endex', 'eex', 'none'] as const;
export type HolidayCalendar = (typeof HOLIDAY_CALENDARS)[number];

/**
 * A last trading day: take a day of a month, move it back to a business day if it is not one, then go back some more
 * business days.
 */
const expiryRule = z.object({
  /** The first contract that follows this rule. The earliest rule has none. */
  from: isoMonth.nullable().default(null),
  /** 0 is the contract month itself. */
  monthsBefore: z.number().int().min(0).max(12),
  /** Negative days count from the month's end: −1 is its last. */
  day: z
    .number()
    .int()
    .min(-28)
    .max(28)
    .refine((day) => day !== 0, 'must be 1 to 28, or −1 to −28 to count from the end of the month'),
  businessDaysBefore: z.number().int().min(0).max(20),
  /** A day that would be the business day before Christmas or New Year's Day moves back once more. */
  avoidsYearEnd: z.boolean().default(false),
  /** The count starts from the last Monday by then that opens a week without a holiday. */
  fromClearMonday: z.boolean().default(false),
});
export type ExpiryRule = z.infer<typeof expiryRule>;

/** When the monthly option on a contract expires. */
export const OPTION_RULES = [
  'dayBefore',
  'threeDaysBefore',
  'fiveDaysBefore',
  'metals',
  'grains',
  'europeanGas',
  'sugar',
  'coffee',
  'cocoa',
  'cotton',
  'cattle',
] as const;
export type OptionRule = (typeof OPTION_RULES)[number];

const ascends = (rules: readonly ExpiryRule[]): boolean =>
  rules.every(({ from }, i) => (i === 0 ? from === null : from !== null && from > (rules[i - 1]?.from ?? '')));

/** Catches a mistyped year. */
function checkExceptions(exceptions: Record<IsoMonth, IsoDate>, context: z.RefinementCtx): void {
  for (const [contract, date] of Object.entries(exceptions)) {
    if (Math.abs(toMonth(contract) - monthContaining(toDay(date))) <= 3) continue;
    context.addIssue(`must lie within three months of their contract, unlike ${date} for ${monthLabel(contract)}`);
  }
}

/**
 * What a month of a swap settles on: the mean of the front contract over that calendar month, the same with the second
 * nearby on the front's last day, or the named month's own contract.
 */
export const SETTLEMENTS = ['average', 'rolled average', 'contract'] as const;
export type Settlement = (typeof SETTLEMENTS)[number];

/** A futures-style premium is margined daily like a future, and so is not discounted. */
export const MARGININGS = ['up front', 'futures-style'] as const;
export type Margining = (typeof MARGININGS)[number];

const optionSymbol = z.object({
  symbol: marketId,
  exercise: z.enum(['american', 'european']),
  /** It pays cash, where others exercise into a future. */
  cash: z.boolean().default(false),
});
export type OptionSymbol = z.infer<typeof optionSymbol>;

/** What a lot delivers on: every day, every hour, or the hours from 08:00 to 20:00 on Monday to Friday. */
export const DELIVERY_PROFILES = ['daily', 'base', 'peak'] as const;
export type DeliveryProfile = (typeof DELIVERY_PROFILES)[number];

/** Whose summer time makes one day 23 hours long and another 25. */
export const CLOCKS = ['europe', 'us', 'none'] as const;
export type Clock = (typeof CLOCKS)[number];

const delivery = z.object({
  profile: z.enum(DELIVERY_PROFILES),
  clock: z.enum(CLOCKS),
  /** A quarter, season or year last trades this many business days before its delivery starts. */
  cascadeDays: z.number().int().min(1).max(10).default(1),
});
export type DeliveryTerms = z.infer<typeof delivery>;

const monthCode = z.enum(MONTH_CODES.split(''));

const conventions = z.object({
  swapSettlement: z.enum(SETTLEMENTS),
  optionMargining: z.enum(MARGININGS),
  /** The future that an option month exercises into, by letter. Any other takes the first listed month from its own on. */
  serialOptions: z.partialRecord(monthCode, monthCode),
  optionSymbols: z.array(optionSymbol).max(20),
  /** Gas and power flow through their months, and the lot size is then what flows in one day or hour. */
  delivery: delivery.nullable(),
  /** The market that this one's prices are a differential to. */
  parent: marketId.nullable(),
  /** The market whose settlements stand in while this one has none: the full size of a mini contract. */
  pricesFrom: marketId.nullable(),
  /** The market whose moves fill in this one's history where it is short or has gaps. */
  proxy: marketId.nullable(),
});

const listing = marketSpec.extend({
  /** The letters of the contract months that nearbys count through: `HKNUZ`. */
  listedMonths: z
    .string()
    .min(1, 'must name at least one month')
    .regex(new RegExp(`^${MONTH_CODES.replace(/./g, '$&?')}$`), `must be letters from ${MONTH_CODES}, in that order`),
  holidays: z.enum(HOLIDAY_CALENDARS),
  /** Days without a settlement that the holiday calendar lacks. */
  extraHolidays: z.array(isoDate).max(2000),
  /** Oldest first. With none, expiries have to come with the prices. */
  expiryRules: z.array(expiryRule).max(10).refine(ascends, 'must each start at a later contract than the rule before'),
  /** The last trading days that the exchange set apart from the rule, by contract. */
  expiryExceptions: z.record(isoMonth, isoDate).superRefine(checkExceptions),
  optionRule: z.enum(OPTION_RULES).nullable(),
  /** Where prices usually lie, in the currency and never in cents. It tells which of the two a file is in. */
  priceRange: z
    .tuple([z.number(), z.number()])
    .refine(([low, high]) => low < high, 'must run from a low price to a higher one')
    .nullable(),
});

/** A specification as a request gives it. Conventions that it leaves out stay as they are. */
export const specificationDraft = listing.extend(conventions.partial().shape);
export type SpecificationDraft = z.infer<typeof specificationDraft>;

/** All that a workspace knows of a market apart from its prices. The defaults are what one saved without them meant. */
export const specification = listing.extend({
  swapSettlement: conventions.shape.swapSettlement.default('average'),
  optionMargining: conventions.shape.optionMargining.default('up front'),
  serialOptions: conventions.shape.serialOptions.default({}),
  optionSymbols: conventions.shape.optionSymbols.default([]),
  delivery: conventions.shape.delivery.default(null),
  parent: conventions.shape.parent.default(null),
  pricesFrom: conventions.shape.pricesFrom.default(null),
  proxy: conventions.shape.proxy.default(null),
});
export type Specification = z.infer<typeof specification>;

/** A market of which only the id is known: lots of one unit, in dollars, with no holidays and no expiry rule. */
export function blankSpecification(id: string): Specification {
  return {
    id,
    name: id,
    unit: 'unit',
    lotSize: 1,
    currency: 'USD',
    quotedIn: 'major',
    priceDecimals: 2,
    simulated: false,
    listedMonths: MONTH_CODES,
    holidays: 'none',
    extraHolidays: [],
    expiryRules: [],
    expiryExceptions: {},
    optionRule: null,
    priceRange: null,
    swapSettlement: 'average',
    optionMargining: 'up front',
    serialOptions: {},
    optionSymbols: [],
    delivery: null,
    parent: null,
    pricesFrom: null,
    proxy: null,
  };
}
