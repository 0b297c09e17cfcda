import { z } from 'zod';
import { isoDate } from '../dates.ts';
import { marketSpec } from '../market.ts';
import { mappingChoice } from './mapping.ts';
import { spelling } from './spelling.ts';

const name = z.string().trim().min(1).max(80);

/** The user's word on whatever an import would otherwise work out for itself. */
export const importOptions = spelling.extend({
  /** Where the prices go. In files of several products it also picks one. */
  market: name.optional(),
  /** The market whose specification a new one starts from. */
  like: name.optional(),
  /** The symbols to take from files of several products. */
  products: z.array(name).max(1000).optional(),
  /** The sheets to take from a workbook. */
  sheets: z.array(z.string().max(255)).max(1000).optional(),
  /** Columns such as 1M and 3M can hold any of the first three. */
  contents: z.enum(['prices', 'rates', 'volatility', 'exchange-rates']).optional(),
  /** That of interest rates, or the one that a table of exchange rates is for one unit of. */
  currency: marketSpec.shape.currency.optional(),
  yields: z.enum(['zero', 'par']).optional(),
  /** That of option settlements. */
  exercise: z.enum(['american', 'european']).optional(),
  /** What the files' prices are in. */
  units: marketSpec.shape.quotedIn.optional(),
  /** Of interest rates and volatilities. */
  rateUnits: z.enum(['percent', 'fraction']).optional(),
  /** Reads F1 or M1 as one month to delivery, and not as the first nearby. */
  constantMaturity: z.boolean().optional(),
  /** The contract or nearby of a file that has one unnamed series. */
  contract: name.optional(),
  /** The trading day of a file that has no dates. */
  date: isoDate.optional(),
  /** Leaves a stored price as it is when a file has another. */
  keepStored: z.boolean().optional(),
  skipBadRows: z.boolean().optional(),
  mapping: mappingChoice,
});
export type ImportOptions = z.infer<typeof importOptions>;
export type Units = NonNullable<ImportOptions['units']>;

type Remembered = Omit<ImportOptions, 'mapping'>;

/** Remembered choices as a sentence, or nothing when there are none. */
export function describeChoices(options: Remembered): string {
  const phrases = Object.entries<Remembered[keyof Remembered]>(options).flatMap(([key, value]) => {
    const words = key.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`);
    return value === undefined ? [] : value === true ? words : `${words} ${[value].flat().join(', ')}`;
  });
  return phrases.length > 0 ? `As chosen for the last file of this shape: ${phrases.join('; ')}.` : '';
}
