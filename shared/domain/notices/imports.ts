import { z } from 'zod';
import { importOptions } from '../imports/options.ts';
import { date, matters, note, number, text } from './definition.ts';

const texts = z.array(text);

/** `sheet` is a file's name, with the tab's if it is a workbook. */
export const IMPORT_NOTICES = {
  'empty-file': note({ file: text }),
  'bare-headings': note({ file: text }),
  'stray-file': note({ file: text }),
  'sheet-left-out': note({ sheet: text, reason: z.enum(['not-settlements', 'repeats-contracts']) }),
  'unread-sheets': note({ file: text, tabs: texts }),
  'rival-settlements': matters({ sheet: text, read: text, rival: text }),
  'date-from-title': note({ sheet: text, date }),
  'unnamed-columns': note({ sheet: text, headings: texts }),
  'taken-as-front': matters({ sheet: text }),
  'rates-as-fractions': matters({ sheet: text }),
  'market-from-title': note({ sheet: text, name: text, market: text }),
  'market-against-title': matters({ sheet: text, name: text, market: text }),
  'products-left-out': note({ products: text }),
  'market-without-expiries': matters({ market: text }),
  'named-for-expiry': matters({ market: text }),
  'new-market': matters({ market: text, lotSize: number, unit: text, currency: text }),
  'expiries-move': matters({ market: text, count: number }),
  'late-last-prices': matters({ market: text, date }),
  'masked-revisions': matters({ market: text, count: number }),
  'weekend-prices': matters({ market: text }),
  'doubtful-units': matters({ market: text, sheet: text, typical: number, evident: text, usual: text }),
  'units-as-asked': matters({ market: text, sheet: text, typical: number, evident: text, asked: text }),
  'units-converted': note({ market: text, kept: text, from: text, divided: z.boolean() }),
  'market-requoted': matters({ market: text, unit: text }),
  'remembered-choices': note({ options: importOptions }),

  'unread-columns': note({ headings: texts }),
  'unused-cell': note({ heading: text, type: text }),
  'not-a-position': note({}),
  'cancelled-trade': note({}),
  'error-as-empty': matters({ cell: text }),
  'short-year': note({ name: text, month: text }),
  'tenor-in-weekdays': note({}),
  'volatility-in-percent': note({ above: number }),
  'unused-premium': note({}),
  'no-prices-yet': matters({ market: text }),
};
