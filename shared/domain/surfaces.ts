import { z } from 'zod';
import { isoDate, type IsoDate } from './dates.ts';
import { isTenor } from './maturities.ts';
import { monthLabel } from './months.ts';

/** The term of a volatility index, which stands for the whole surface on days that have nothing else. */
export const INDEX_TERM = 'index';

/** One expiry's quotes on one day. Days and months are counts, as in calculations. */
export const quotedSmile = z.object({
  day: z.number(),
  /** What it is quoted for, from day to day: a tenor `3M`, a contract `2025-06`, an expiry `2025-06-13`, or the index. */
  term: z.string(),
  expiry: z.number(),
  /** The future that its options are on, where the term names one. */
  future: z.number().optional(),
  /** Strike over forward, ascending. */
  moneyness: z.array(z.number()),
  /** Lognormal volatilities, or with `premiums` each premium over the forward. */
  values: z.array(z.number()),
  /** Settlements are implied when they are read, so that they reprice at whatever interest rates are then in force. */
  premiums: z
    .object({ style: z.enum(['european', 'american', 'futures-style']), isCall: z.array(z.boolean()) })
    .optional(),
});
export type QuotedSmile = z.infer<typeof quotedSmile>;

export const smileKey = ({ day, term }: Pick<QuotedSmile, 'day' | 'term'>): string => `${day} ${term}`;

/** `3M`, `Jun 25`, `2025-06-13`. */
export function termLabel(term: string): string {
  if (term === INDEX_TERM) return 'Index';
  return isTenor(term) || isoDate.safeParse(term).success ? term : monthLabel(term);
}

export const SURFACE_FLAG_LABELS = {
  absurd: 'Absurd value',
  drop: 'False drop',
  flat: 'Flat smile',
  butterfly: 'Butterfly arbitrage',
  calendar: 'Calendar arbitrage',
} as const;
export type SurfaceFlagKind = keyof typeof SURFACE_FLAG_LABELS;

export const SURFACE_FLAG_ACTIONS = ['exclude', 'accept', 'reopen'] as const;
export type SurfaceFlagAction = (typeof SURFACE_FLAG_ACTIONS)[number];

/** Some smiles in a row that look wrong in one way. */
export interface SurfaceFlag {
  readonly id: string;
  readonly kind: SurfaceFlagKind;
  readonly from: IsoDate;
  readonly to: IsoDate;
  readonly terms: readonly string[];
  /** On the first day and term: the volatility that looks wrong, and the one that it is judged against, if any. */
  readonly seen: number;
  readonly against: number | null;
  /** An absurd smile is `left out` of every calculation without being asked. */
  readonly status: 'open' | 'accepted' | 'excluded' | 'left out';
}

type Points = readonly (readonly [moneyness: number, volatility: number])[];

export interface SmileView {
  readonly term: string;
  readonly expiry: IsoDate;
  readonly years: number;
  readonly atTheMoney: number;
  readonly quotes: Points;
  /** As options are marked. */
  readonly fitted: Points;
}

export interface SurfaceView {
  /** The market whose surface moves this one's options on days when it has no move of its own. */
  readonly proxy: string | null;
  /** The other markets that have a surface. */
  readonly others: readonly string[];
  readonly surface: {
    /** A mini contract reads the full size's. */
    readonly market: string;
    readonly firstDate: IsoDate;
    readonly lastDate: IsoDate;
    readonly dayCount: number;
    /** The latest on or before the date asked for, or else the first. */
    readonly date: IsoDate;
    readonly smiles: readonly SmileView[];
  } | null;
}

/** At-the-money volatility at one tenor, beside that which the future of that tenor had over the month before. */
export interface VolatilityHistory {
  readonly implied: readonly (readonly [IsoDate, number])[];
  readonly realised: readonly (readonly [IsoDate, number])[];
}
