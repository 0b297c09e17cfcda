import { z } from 'zod';
import { isoDate, toIso, type Day } from '../dates.ts';

/** The gravest first. `blocks`: do not rely on the figures. `matters`: it could change a decision. `note`: it could not. */
export const SEVERITIES = ['blocks', 'matters', 'note'] as const;
export type Severity = (typeof SEVERITIES)[number];

const definer =
  (severity: Severity) =>
  <Subjects extends z.ZodRawShape>(subjects: Subjects) => ({ severity, subjects });
export const [blocks, matters, note] = [definer('blocks'), definer('matters'), definer('note')];

export const [text, number, date] = [z.string(), z.number(), isoDate];

/** The first few of some dates, and how many there are. */
export const dates = z.object({ first: z.array(date), count: number });
export type Dates = z.infer<typeof dates>;
export const datesOf = (days: readonly Day[]): Dates => ({ first: days.slice(0, 3).map(toIso), count: days.length });
