import { z } from 'zod';
import { memoised } from '../cache.ts';
import { CONTRACT_NOTICES } from './contracts.ts';
import { DATA_NOTICES } from './data.ts';
import { date, number, SEVERITIES, text, type Severity } from './definition.ts';
import { IMPORT_NOTICES } from './imports.ts';
import { MODEL_NOTICES } from './models.ts';
import { PRICING_NOTICES } from './pricing.ts';
import { RECORD_NOTICES } from './record.ts';
import { RISK_NOTICES } from './risk.ts';
import { SURFACE_NOTICES } from './surfaces.ts';

/** Saved runs and users' scripts hold these codes and subjects, so none is ever removed or renamed. */
const CATALOGUE = {
  ...CONTRACT_NOTICES,
  ...DATA_NOTICES,
  ...IMPORT_NOTICES,
  ...MODEL_NOTICES,
  ...PRICING_NOTICES,
  ...RECORD_NOTICES,
  ...RISK_NOTICES,
  ...SURFACE_NOTICES,
};

export type NoticeCode = keyof typeof CATALOGUE;
type ShapeOf<Code extends NoticeCode> = (typeof CATALOGUE)[Code]['subjects'];
export type SubjectsOf<Code extends NoticeCode> = keyof ShapeOf<Code> extends never
  ? object
  : z.infer<z.ZodObject<ShapeOf<Code>>>;

const common = z.object({
  severity: z.enum(SEVERITIES),
  /** The file, portfolio, position or model that it is about, where a result covers several. */
  about: text.optional(),
  /** In a backtest: the first as-of date that gave it, and how many did. */
  recurs: z.object({ from: date, count: number }).optional(),
  /** In an import: how many other files gave the like. */
  likewise: number.optional(),
});

/** Something that a user should know about a result, as data. `views/notices` puts it into words. */
export type Notice<Code extends NoticeCode = NoticeCode> = {
  [Each in Code]: { code: Each } & z.infer<typeof common> & SubjectsOf<Each>;
}[Code];

export interface Noticed {
  readonly notices: readonly Notice[];
}

export function notice<Code extends NoticeCode>(code: Code, subjects: SubjectsOf<Code>): Notice {
  return { code, severity: CATALOGUE[code].severity, ...subjects } as Notice;
}

/** For runs that were saved with sentences alone. */
export const recorded = (sentences: readonly string[]): Notice[] =>
  sentences.map((text) => notice('recorded', { text }));

export const about = (subject: string, notices: readonly Notice[]): Notice[] =>
  notices.map((one) => ({ ...one, about: one.about === undefined ? subject : `${subject}: ${one.about}` }));

const rankOf = ({ severity }: { severity: Severity }): number => SEVERITIES.indexOf(severity);

/** Each once, the gravest first. */
export function ranked(notices: readonly Notice[]): Notice[] {
  return [...new Map(notices.map((one) => [JSON.stringify(one), one])).values()].sort((a, b) => rankOf(a) - rankOf(b));
}

const coded = z.object({ code: z.enum(Object.keys(CATALOGUE) as NoticeCode[]) });
const schemaOf = memoised((code: NoticeCode) => common.extend(CATALOGUE[code].subjects));

function isNotice(value: unknown): boolean {
  const code = coded.safeParse(value).data?.code;
  return code !== undefined && schemaOf(code).safeParse(value).success;
}
export const notices = z.array(z.custom<Notice>(isNotice, 'is not a notice'));

const REASONS_GIVEN = 3;

/** For a result that leaves out positions, with the reason for each. */
export const incomplete = (reasons: readonly string[]): Notice[] =>
  reasons.length > 0
    ? [notice('incomplete', { count: reasons.length, reasons: [...new Set(reasons)].slice(0, REASONS_GIVEN) })]
    : [];

export const isIncomplete = (all: readonly Notice[]): boolean => all.some(({ code }) => code === 'incomplete');
