import { z } from 'zod';
import { isoDate } from './dates.ts';

/** Continuously compounded zero rates, as fractions, at ascending maturities. */
export const zeroCurve = z.object({
  date: isoDate,
  years: z.array(z.number()),
  rates: z.array(z.number()),
  /** A curve without one serves every currency that has no curve of its own for the date. */
  currency: z.string().optional(),
});
export type ZeroCurve = z.infer<typeof zeroCurve>;

export const curveKey = ({ date, currency = '' }: Pick<ZeroCurve, 'date' | 'currency'>): string =>
  `${date} ${currency}`.trim();

const pair = z.object({ from: z.string(), to: z.string() });
export type CurrencyPair = z.infer<typeof pair>;

/** A day, as in calculations, and what one unit of a pair's `from` was worth in its `to`. */
export const exchangeQuote = z.tuple([z.number(), z.number()]);
export type ExchangeQuote = z.infer<typeof exchangeQuote>;

/** By ascending day. */
export interface ExchangeHistory extends CurrencyPair {
  readonly quotes: readonly ExchangeQuote[];
}

export const rates = z.object({
  /** Continuously compounded. It applies to a currency that has no zero curves. */
  flat: z.number(),
  /** The flat rate is zero only because nobody has set it. */
  isUnset: z.boolean().optional(),
  /** By ascending date. */
  zeroCurves: z.array(zeroCurve),
  /** Rates for every date that no history covers. */
  exchange: z.array(pair.extend({ rate: z.number().positive() })),
});

/** The interest and exchange rates of a workspace. */
export interface Rates extends z.infer<typeof rates> {
  readonly exchangeHistories?: readonly ExchangeHistory[];
}

export const NO_RATES: Rates = { flat: 0, zeroCurves: [], exchange: [] };

/** The ISO 4217 codes that a file's headings are matched against, with some that the euro has replaced. */
export const CURRENCIES: ReadonlySet<string> = new Set(
  `AED ARS AUD BGN BHD BRL CAD CHF CLP CNH CNY COP CYP CZK DKK EEK EGP EUR GBP GHS HKD HRK HUF IDR ILS INR ISK JPY KES
  KRW KWD KZT LKR LTL LVL MAD MTL MXN MYR NGN NOK NZD OMR PEN PHP PKR PLN QAR ROL RON RSD RUB SAR SEK SGD SIT SKK THB
  TRL TRY TWD UAH USD VND XOF ZAR ZMW`.split(/\s+/),
);
