import { z } from 'zod';
import { dates, matters, note, number, text } from './definition.ts';

/** Of volatility surfaces, interest rates and currencies. */
export const SURFACE_NOTICES = {
  'surfaces-left-out': matters({ names: z.array(text), count: number }),
  'volatility-without-term': matters({ sheet: text }),
  'exercise-guessed': note({ sheet: text, exercise: z.enum(['american', 'european']) }),
  'underlying-prices': note({ market: text, days: number }),
  'options-without-futures': matters({ market: text, dates }),
  'absurd-smiles': matters({ market: text, count: number }),
  'par-yields': note({ sheet: text }),
};
