import { z } from 'zod';
import { FIELD_LABELS } from '../portfolios/fields.ts';
import { chosenFile } from '../references.ts';
import { spelling } from './spelling.ts';

const MAX_PASTED_CHARACTERS = 20_000_000;

/** A file, or pasted text. */
export const tableOrigin = z.union([
  z.object({ file: chosenFile }),
  z.object({ text: z.string().max(MAX_PASTED_CHARACTERS) }),
]);

/** The role of a column that the user says has none. */
export const IGNORED = 'ignore';

/** What a column of each kind of table can be said to hold. A column of prices can also be given its contract's name. */
export const ROLE_LABELS = {
  positions: {
    ...FIELD_LABELS,
    side: 'Side',
    long: 'Long quantity',
    short: 'Short quantity',
    filled: 'Filled quantity',
    multiplier: 'Contract size',
    status: 'Status',
    year: 'Contract year',
    right: 'Call or put',
    exercise: 'Exercise style',
    mark: 'Today’s price',
    closingPrice: 'Closing price',
    exitPrice: 'Exit price',
    exitDate: 'Exit date',
    secondMarket: 'Market 2',
    secondContract: 'Contract 2',
    underlying: 'Underlying',
    description: 'Description',
    currency: 'Currency',
    detail: 'Level of detail',
  },
  prices: {
    date: 'Trading day',
    contract: 'Contract',
    settle: 'Settlement',
    product: 'Product',
    expiry: 'Last trading day',
    nearby: 'Nearby rank',
    contractMonth: 'Contract month',
    contractYear: 'Contract year',
    tenor: 'Maturity of a rate',
    rate: 'Interest rate',
  },
} as const;

export const TABLE_KINDS = ['prices', 'positions'] as const;
export type TableKind = (typeof TABLE_KINDS)[number];

const words = z.string().max(200);

/** The user's word on a table. Whatever it leaves out is worked out as usual. */
export const mapping = z.object({
  /** As a spreadsheet numbers it, or 0 for a table with no headings. */
  headerRow: z.number().int().min(0).optional(),
  columns: z
    .array(
      z.object({
        /** Its heading, or `column C` where that is empty or repeated. */
        column: words,
        role: words.optional(),
        /** Cells to read as others: `Achat` as `buy`. */
        values: z
          .array(z.tuple([words, words]))
          .max(1000)
          .optional(),
      }),
    )
    .max(1000),
  /** For positions whose rows name none. */
  market: words.optional(),
});
export type Mapping = z.infer<typeof mapping>;

export const mappingName = z.string().trim().min(1).max(80);

/** A mapping or a saved one's name. Left out, it is the saved one that fits the file; null is none at all. */
export const mappingChoice = z.union([mapping, mappingName]).nullish();
export type MappingChoice = z.infer<typeof mappingChoice>;

export const savedMapping = z.object({
  name: mappingName,
  kind: z.enum(TABLE_KINDS),
  mapping,
  spelling,
  /** The headings that it is known by or, for a table with none, its width and the lasting words of its file's name. */
  signature: z.string(),
});
export type SavedMapping = z.infer<typeof savedMapping>;

export const mappedTable = z.object({
  kind: z.enum(TABLE_KINDS),
  from: tableOrigin,
  sheet: z.string().max(255).optional(),
  spelling: spelling.default({}),
  mapping: mappingChoice,
});
export type MappedTable = z.infer<typeof mappedTable>;

/** A table as the mapping dialog shows it. */
export interface TableOutline {
  readonly headerRow: number;
  readonly columns: readonly {
    readonly column: string;
    /** Its first distinct values. */
    readonly values: readonly string[];
    /** The role that it has without the user's word. */
    readonly found: string | null;
  }[];
  /** The saved mapping that applies. */
  readonly saved: SavedMapping | null;
}
