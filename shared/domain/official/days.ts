import { z } from 'zod';
import type { TrafficLight } from '../backtests/result.ts';
import type { IsoDate } from '../dates.ts';
import { notices, type Notice, type Noticed } from '../notices/index.ts';
import { limitCheck, type Limit } from '../risk/limits.ts';

/** The headlines of an official run, kept beside it so that years of days are listed without opening a run. */
export const dayFigures = z.object({
  portfolio: z.string(),
  currency: z.string(),
  /** `FHS, 99%, 1 day`. */
  method: z.string(),
  level: z.number(),
  horizon: z.number(),
  var: z.number(),
  es: z.number(),
  es975: z.number(),
  /** Null when the prices did not allow it. */
  pnl: z.number().nullable(),
  limits: z.array(limitCheck),
  /** Those that block. */
  notices,
});
export type DayFigures = z.infer<typeof dayFigures>;

/** What somebody said of a day, a breach or an exceedance. */
export const remark = z.object({
  comment: z.string().trim().min(1, 'must not be empty').max(2000),
  by: z.string().trim().min(1).max(80).optional(),
});
export type Remark = z.infer<typeof remark> & { readonly recordedAt: string };

export const describeRemark = ({ comment, by }: Remark): string => (by ? `${comment} (${by})` : comment);

/** One version of what was reported for a day. A rerun adds another, and changes none. */
export interface OfficialDay extends DayFigures {
  readonly asOf: IsoDate;
  readonly runId: number;
  readonly recordedAt: string;
  /** `provisional` while a notice blocks it and nobody has accepted that. */
  readonly status: 'official' | 'provisional' | 'superseded';
  /** The run that this one replaced, and why. */
  readonly supersedes: number | null;
  readonly reason: string | null;
  readonly accepted: Remark | null;
  /** How many of its limits were breached. */
  readonly breaches: number;
}

export const DAY_STATUSES: Readonly<Record<OfficialDay['status'], string>> = {
  official: 'Official',
  provisional: 'Provisional',
  superseded: 'Superseded',
};

/** Where a risk run stands in the record. */
export interface RunStanding {
  /** What stands as reported for its date. */
  readonly day: OfficialDay | null;
  /** `same` is another run with the reported figures, and `recomputed` one with others. */
  readonly relation: 'reported' | 'same' | 'superseded' | 'recomputed' | 'unofficial';
}

export const blocking = (all: readonly Notice[]): Notice[] => all.filter(({ severity }) => severity === 'blocks');

/** A limit's run of official days in breach. */
export interface Breach {
  /** It stays the same while the limit and the first day do. */
  readonly id: string;
  /** As it stood on the worst day. */
  readonly limit: Limit;
  readonly currency: string;
  readonly from: IsoDate;
  readonly to: IsoDate;
  /** Official days. */
  readonly days: number;
  /** On the worst day, with the amount over the limit. */
  readonly used: number;
  readonly excess: number;
  /** `withdrawn`: it was reported, and a rerun of that day no longer shows it. */
  readonly status: 'open' | 'ended' | 'withdrawn';
  readonly comments: readonly Remark[];
  readonly signOff: Remark | null;
}

/** A day's reported VaR against what came by the next trading day. */
export interface ReportedForecast {
  readonly asOf: IsoDate;
  readonly date: IsoDate;
  readonly currency: string;
  readonly level: number;
  readonly var: number;
  /** On the reported positions, left as they were. */
  readonly hypothetical: number | null;
  /** With the day's trading, as it was reported. */
  readonly actual: number | null;
  readonly exceeded: readonly ('hypothetical' | 'actual')[];
  readonly comments: readonly Remark[];
}

export interface ReportedBacktest extends Noticed {
  readonly portfolio: string;
  readonly days: number;
  readonly exceedances: { readonly hypothetical: number; readonly actual: number };
  /** Over the last 250 days at 99%, by the larger of the two counts. Null when there is no such day. */
  readonly trafficLight: TrafficLight | null;
  readonly daily: readonly ReportedForecast[];
}
