import { z } from 'zod';
import { FLAG_KINDS } from '../markets/flags.ts';
import { date, matters, note, number, text } from './definition.ts';

export const DATA_NOTICES = {
  /** A warning of a run that was saved with sentences alone. */
  recorded: matters({ text }),
  'open-flags': matters({ market: text, count: number, first: z.array(z.object({ kind: z.enum(FLAG_KINDS), date })) }),
  'stressed-window-flags': matters({ market: text, date, count: number }),
  'earlier-as-of': matters({ asked: date, asOf: date }),
  'market-ahead': matters({ market: text, lastDate: date, behind: z.array(text), asOf: date }),
  'market-behind': matters({ market: text, asOf: date }),
  'missing-characters': note({ characters: text, standIn: text }),
};
