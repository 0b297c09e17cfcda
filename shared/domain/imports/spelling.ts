import { z } from 'zod';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export const DATE_SYSTEMS = ['1900', '1904'] as const;
export type DateSystem = (typeof DATE_SYSTEMS)[number];

/** The encodings that a file without a byte-order mark may be in. */
export const ENCODING_LABELS = {
  'utf-8': 'Unicode (UTF-8)',
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'koi8-r': 'Cyrillic (KOI8)',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  macintosh: 'Mac Roman',
  gbk: 'Simplified Chinese (GBK)',
  big5: 'Traditional Chinese (Big5)',
  shift_jis: 'Japanese (Shift JIS)',
  'euc-jp': 'Japanese (EUC)',
  'euc-kr': 'Korean',
} as const;
export type Encoding = keyof typeof ENCODING_LABELS;
export const ENCODINGS = Object.keys(ENCODING_LABELS) as Encoding[];

/** An encoding that the file does not state, and some of the text that depends on it. */
export interface EncodingGuess {
  readonly encoding: string;
  readonly sample: string;
}

/** How a file writes text, dates and numbers. What is left out is worked out from the file, or else asked. */
export const spelling = z.object({
  /** For dates such as 01/02/2024. */
  dateOrder: z.enum(DATE_ORDERS).optional(),
  decimalMark: z.enum(DECIMAL_MARKS).optional(),
  /** For Excel serials in a text file. A workbook states its own. */
  dateSystem: z.enum(DATE_SYSTEMS).optional(),
  encoding: z.enum(ENCODINGS).optional(),
});
export type Spelling = z.infer<typeof spelling>;

/** The choices that a file can leave open. */
export type Topic =
  | 'dateOrder'
  | 'decimalMark'
  | 'date'
  | 'contract'
  | 'market'
  | 'products'
  | 'units'
  | 'expiries'
  | 'columns'
  | 'currency';
