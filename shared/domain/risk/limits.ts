import { z } from 'zod';
import { isoDate, type IsoDate } from '../dates.ts';
import { decimal, formatNumber, money, type NumberFormat } from '../format.ts';
import { marketId } from '../market.ts';

export const LIMIT_MEASURES = ['var', 'es', 'es975', 'stress', 'lots'] as const;
export type LimitMeasure = (typeof LIMIT_MEASURES)[number];

export const LIMIT_LABELS: Readonly<Record<LimitMeasure, string>> = {
  var: 'VaR',
  es: 'ES',
  es975: 'ES 97.5%',
  stress: 'Stress loss',
  lots: 'Net lots',
};

export const limit = z
  .object({
    measure: z.enum(LIMIT_MEASURES),
    /** With the books in it. The whole portfolio when left out. */
    book: z.string().trim().min(1).max(80).optional(),
    /** Every market when left out. */
    market: marketId.optional(),
    /** In the portfolio's currency, or in lots. */
    amount: z.number().positive().max(1e15),
    /** Who answers for it. */
    owner: z.string().trim().min(1).max(80).optional(),
    /** Its first and last days in force. */
    from: isoDate.optional(),
    to: isoDate.optional(),
  })
  .refine(({ from, to }) => !from || !to || from <= to, { path: ['to'], error: 'must not be before the first day' })
  .refine(({ measure, market }) => measure !== 'lots' || market !== undefined, {
    path: ['market'],
    error: 'must be given for a limit on lots, since the lots of different markets do not add up',
  });
export type Limit = z.infer<typeof limit>;

/** A run in another currency than the portfolio's names the one that each limit is in. */
export const runLimit = limit.safeExtend({ currency: z.string().optional() });
export type RunLimit = z.infer<typeof runLimit>;

export interface SavedLimit {
  readonly id: number;
  readonly limit: Limit;
}

/** The utilisation from which a limit is called near. */
export const NEAR_LIMIT = 0.8;

export const limitCheck = z.object({
  limit: runLimit,
  status: z.enum(['within', 'near', 'breached', 'unmeasured']),
  used: z.number().nullable(),
  /** `used` over the amount. */
  utilisation: z.number().nullable(),
  /** Which stress test is the worst, or why there is no figure. */
  note: z.string().nullable(),
});
export type LimitCheck = z.infer<typeof limitCheck>;

export const LIMIT_STATUSES: Readonly<Record<LimitCheck['status'], string>> = {
  within: 'Within',
  near: 'Near',
  breached: 'Breached',
  unmeasured: 'Not measured',
};

export function breachesOf(checks: readonly LimitCheck[]): LimitCheck[] {
  return checks.filter(({ status }) => status === 'breached');
}

/** `VaR`, `Net lots, CL, book Physical`. No two limits in force have the same description. */
export function describeLimit({ measure, market, book }: Omit<Limit, 'amount'>): string {
  return [LIMIT_LABELS[measure], market, book && `book ${book}`].filter(Boolean).join(', ');
}

export function limitFormat({ measure, currency }: RunLimit, otherwise: string): NumberFormat {
  return measure === 'lots' ? decimal(1) : money(currency ?? otherwise);
}

export function describeBreach({ limit: breached, used }: LimitCheck, currency: string): string {
  const amount = (value: number | null): string => formatNumber(value, limitFormat(breached, currency));
  return `The limit on ${describeLimit(breached)} is breached: ${amount(used)} against ${amount(breached.amount)}.`;
}

/** Whether setting one replaces the other. */
export const isSameLimit = (a: Omit<Limit, 'amount'>, b: Omit<Limit, 'amount'>): boolean =>
  describeLimit(a) === describeLimit(b) && a.from === b.from && a.to === b.to;

/** Of several on one thing, the last to start counts, and then the first to end: a temporary one overrides a standing one. */
export function limitsInForce(all: readonly Limit[], date: IsoDate): Limit[] {
  const current = all.filter(({ from = date, to = date }) => from <= date && date <= to);
  const overrides = (a: Limit, b: Limit): boolean =>
    describeLimit(a) === describeLimit(b) &&
    (a.from === b.from ? (a.to ?? '~') < (b.to ?? '~') : (a.from ?? '') > (b.from ?? ''));
  return current.filter((one) => !current.some((other) => overrides(other, one)));
}
