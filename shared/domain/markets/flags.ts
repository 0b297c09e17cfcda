import type { IsoDate } from '../dates.ts';
import type { Maturity } from '../maturities.ts';

export const FLAG_LABELS = {
  units: 'Change of units',
  zero: 'Zero price',
  spike: 'Spike',
  roll: 'Roll off the calendar',
  stale: 'Stale curve',
  closed: 'Exchange closed',
  thin: 'Thin day',
  missing: 'Missing days',
  expired: 'After expiry',
  overlap: 'Products disagree',
} as const;
export type FlagKind = keyof typeof FLAG_LABELS;
export const FLAG_KINDS = Object.keys(FLAG_LABELS) as FlagKind[];

/** What can be done to a flag. Excluding and rescaling edit its prices; accepting only stops the warnings. */
export const FLAG_ACTIONS = ['exclude', 'rescale', 'accept', 'reopen'] as const;
export type FlagAction = (typeof FLAG_ACTIONS)[number];

export interface FlagView {
  /** It changes with the flagged prices, so that accepting a flag never vouches for other prices. */
  readonly id: string;
  readonly kind: FlagKind;
  readonly from: IsoDate;
  readonly to: IsoDate;
  readonly message: string;
  readonly quoteCount: number;
  readonly accepted: boolean;
  readonly actions: readonly FlagAction[];
}

export interface DatedPrice {
  readonly date: IsoDate;
  readonly contract: Maturity;
  readonly settle: number;
}

/** The prices around a flag. */
export interface FlagDetail {
  /** The most telling of the flagged prices. */
  readonly suspect: DatedPrice | null;
  /** Its contract first, then that contract's neighbours. */
  readonly lines: readonly { readonly name: string; readonly prices: readonly (readonly [IsoDate, number])[] }[];
  /** The flagged prices of its contract. */
  readonly flagged: readonly (readonly [IsoDate, number])[];
}

export interface EditView {
  readonly date: IsoDate;
  readonly contract: Maturity;
  readonly original: number;
  /** Null for a price that is excluded. */
  readonly settle: number | null;
  readonly editedAt: string;
}
