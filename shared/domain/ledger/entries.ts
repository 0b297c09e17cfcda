import { z } from 'zod';
import type { IsoDate } from '../dates.ts';
import { COUNT, formatNumber } from '../format.ts';
import type { Position } from '../positions.ts';

/** What a portfolio's ledger takes: dated trades, or a file of positions for each day. */
export const LEDGER_KINDS = ['trades', 'positions'] as const;
export type LedgerKind = (typeof LEDGER_KINDS)[number];

/** One trade, or the net position in one instrument and book, as an import changed it. */
const ledgerChange = z.object({
  kind: z.enum(['new', 'changed', 'closed', 'cancelled']),
  trade: z.string().optional(),
  book: z.string().optional(),
  position: z.string(),
  detail: z.string(),
});
export type LedgerChange = z.infer<typeof ledgerChange>;

/** An import lists this many changes, and counts them all. */
const MOST_CHANGES_LISTED = 1000;

export const ledgerChanges = z.object({
  counts: z.record(ledgerChange.shape.kind, z.number()),
  changes: z.array(ledgerChange),
});
export type LedgerChanges = z.infer<typeof ledgerChanges>;

export function summedUp(changes: readonly LedgerChange[]): LedgerChanges {
  const of = (kind: LedgerChange['kind']): LedgerChange[] => changes.filter((change) => change.kind === kind);
  const kinds = { changed: of('changed'), cancelled: of('cancelled'), closed: of('closed'), new: of('new') };
  const { changed, cancelled, closed, new: added } = kinds;
  return {
    counts: { new: added.length, changed: changed.length, closed: closed.length, cancelled: cancelled.length },
    changes: Object.values(kinds).flat().slice(0, MOST_CHANGES_LISTED),
  };
}

/** `3 new, 1 changed, 1 closed`. */
export function describeCounts({ counts }: Pick<LedgerChanges, 'counts'>): string {
  const parts = Object.entries(counts).flatMap(([kind, count]) =>
    count > 0 ? `${formatNumber(count, COUNT)} ${kind}` : [],
  );
  return parts.join(', ') || 'nothing new';
}

/** One import or edit, as the ledger recorded it. */
export interface LedgerEntry extends Pick<LedgerChanges, 'counts'> {
  readonly id: number;
  readonly source: string;
  readonly recordedAt: string;
  /** The date of a file of positions. Null for trades, and for the positions held before the first file. */
  readonly asOf: IsoDate | null;
}

/** One version of a trade. None is ever overwritten. */
export interface TradeEvent {
  readonly trade: string;
  readonly kind: 'open' | 'amend' | 'cancel';
  /** For a cancellation, the trade as it last stood. */
  readonly position: Position;
  readonly source: string;
  readonly recordedAt: string;
}
