import { z } from 'zod';
import { date, dates, matters, note, number, text } from './definition.ts';

export const MODEL_NOTICES = {
  'non-positive-quotes': note({ count: number, dates }),
  'thin-dates': note({ fewest: number, dates }),
  'no-maximum': matters({}),
  'starts-disagree': matters({ lower: number, starts: number, gap: number }),
  'on-bound': matters({ parameters: z.array(text) }),
  unidentified: matters({ parameters: z.array(text) }),
  'loose-long-price': matters({}),
  'loose-equilibrium': matters({}),
  'flat-rate': matters({ fewest: number, found: number, from: date, to: date }),
  'old-implied': matters({ model: text, date }),
  'undiscounted-project': matters({}),
  'loose-calibration': matters({ model: text }),
  'far-unit-cost': matters({ cost: number, unit: text }),
  'not-fitted': matters({ reason: text }),
};
