import { blocks, date, dates, matters, note, number, text } from './definition.ts';

export const RECORD_NOTICES = {
  /** `seen` is the flag's own account of it. */
  'suspect-price': blocks({ market: text, month: text, date, price: number, flag: text, seen: text }),
  'pnl-beyond-var': blocks({ pnl: number, var: number, currency: text }),
  'traded-after-expiry': blocks({ position: text, date, expiry: date }),
  'book-without-limit': matters({ book: text }),
  'limit-lapsed': matters({ limit: text, to: date }),
  'settlement-assumed': note({ count: number, dates }),
  'brought-forward': note({ date }),
  'exercise-not-held': matters({ position: text, future: text, date }),
  'already-imported': matters({ count: number }),
  'unknown-cancellations': matters({ first: text, count: number }),
  'replaces-latest': matters({ date }),
  'closed-rows': note({ count: number }),
  'official-days-restated': matters({ date, count: number }),
  recomputed: matters({ asOf: date, var: number, currency: text, runId: number }),
  'open-pnl': note({}),
  'provisional-days': matters({ dates }),
  'days-not-backtested': matters({ count: number, date, reason: text }),
};
