import { z } from 'zod';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export const DATE_SYSTEMS = ['1900', '1904'] as const;
export type DateSystem = (typeof DATE_SYSTEMS)[number];

/** How a file writes dates and numbers. What is left out is worked out from the file, or else asked. */
export const spelling = z.object({
  /** For dates such as 01/02/2024. */
  dateOrder: z.enum(DATE_ORDERS).optional(),
  decimalMark: z.enum(DECIMAL_MARKS).optional(),
  /** For Excel serials in a text file. A workbook states its own. */
  dateSystem: z.enum(DATE_SYSTEMS).optional(),
});
export type Spelling = z.infer<typeof spelling>;

/** The choices that a file can leave open. */
export type Topic = 'dateOrder' | 'decimalMark' | 'date' | 'contract' | 'market' | 'products' | 'units' | 'expiries';
