import { z } from 'zod';
import { date, dates, matters, note, number, text } from './definition.ts';

/** Of volatility surfaces, interest rates and currencies. */
export const SURFACE_NOTICES = {
  'surfaces-left-out': matters({ names: z.array(text), count: number }),
  'volatility-without-term': matters({ sheet: text }),
  'exercise-guessed': note({ sheet: text, exercise: z.enum(['american', 'european']) }),
  'underlying-prices': note({ market: text, days: number }),
  'options-without-futures': matters({ market: text, dates }),
  'absurd-smiles': matters({ market: text, count: number }),
  'par-yields': note({ sheet: text }),
  'stale-surface': matters({ market: text, asOf: date, used: date }),
  'stale-exchange-rate': matters({ pair: text, asOf: date, used: date }),
  'stale-zero-curve': note({ currency: text, asOf: date, used: date }),
  'no-rate-set': matters({ currency: text }),
  'own-volatility': note({ market: text }),
  /** With no proxy, realised volatility stood in. */
  'volatility-stand-in': matters({ market: text, proxy: text.optional(), count: number, of: number }),
  'volatility-unobserved': matters({ market: text }),
  'rates-held-still': note({ currency: text, count: number, of: number }),
  'exchange-rate-held-still': matters({ pair: text, count: number, of: number }),
  'factors-from-history': note({ isSameDay: z.boolean() }),
  'surface-drops': matters({ market: text, count: number, first: date }),
};
