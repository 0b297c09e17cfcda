import { z } from 'zod';
import { isoDate, type IsoDate } from '../dates.ts';
import type { Noticed } from '../notices/index.ts';

export const PNL_BREAKDOWNS = ['book', 'market', 'position', 'cause'] as const;
export type PnlBreakdown = (typeof PNL_BREAKDOWNS)[number];

/** Gains are positive, and every amount is a whole number of cents. */
export interface PnlAmounts {
  readonly total: number;
  /** On what was closed, first in first out, or expired or was paid. */
  readonly realised: number;
  /** The change in the gain on what is still open. */
  readonly unrealised: number;
}

/** Up to the period's last day. Null when an earlier day cannot be priced. */
export const pnlToDate = z.object({
  day: z.number(),
  monthToDate: z.number().nullable(),
  yearToDate: z.number().nullable(),
});
export type PnlToDate = z.infer<typeof pnlToDate>;

export interface PnlDay extends PnlAmounts {
  readonly date: IsoDate;
  /** What the official day gave. A later amendment or a mended price changes `total`, and not this. */
  readonly reported: number | null;
}

/** A cause has a total alone. */
export interface PnlPart extends Partial<Omit<PnlAmounts, 'total'>>, Partial<PnlToDate> {
  readonly name: string;
  readonly total: number;
  /** Of a position. */
  readonly book?: string;
}

export interface PeriodPnl extends PnlAmounts, Partial<PnlToDate>, Noticed {
  readonly portfolio: string;
  readonly currency: string;
  readonly from: IsoDate;
  readonly to: IsoDate;
  /** The trading days, oldest first. They add up to the period, and so do the parts. */
  readonly days: readonly PnlDay[];
  readonly by: PnlBreakdown;
  readonly parts: readonly PnlPart[];
}

/** What the ledger gave a risk run for its day. */
export const bookedPnl = pnlToDate.extend({
  from: isoDate,
  /** Something was bought, sold or exercised. */
  traded: z.boolean(),
  /** Each book's own positions, without those of the books in it. Null stands for no book. */
  books: z.array(pnlToDate.extend({ book: z.string().nullable() })),
});
export type BookedPnl = z.infer<typeof bookedPnl>;

export const toCents = (amount: number): number => Math.round(100 * amount) + 0;
