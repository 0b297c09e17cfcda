import { z } from 'zod';
import { isoDate, type IsoDate } from '../dates.ts';
import type { MarketSpec } from '../market.ts';
import type { Notice } from '../notices/index.ts';
import { recordId } from '../references.ts';
import { simulation, type Simulation } from './trade.ts';

const MAX_YEARS = 50;
const LARGEST = 1e15;
const cost = z.number().min(0, 'must not be negative').max(LARGEST);

/** A field or mine. Costs are at today's prices, and all but `unitCost` are in the market's currency. */
export const project = z.object({
  /** The output of each year from the investment, in the market's units. A year of building has none. */
  production: z
    .array(cost)
    .min(1)
    .max(MAX_YEARS)
    .refine((years) => years.some((output) => output > 0), 'must have some output'),
  /** In quoted units, as a price is. */
  unitCost: cost,
  investment: cost,
  /** For each year of the profile. */
  fixedCost: cost.default(0),
  /** How long the investment may be put off. */
  deferYears: z.number().min(0).max(MAX_YEARS).default(5),
  /** From today, after which any output that is left is lost. */
  leaseYears: z
    .number()
    .positive()
    .max(2 * MAX_YEARS)
    .optional(),
  /** For each year shut in. */
  upkeep: cost.default(0),
  shutCost: cost.default(0),
  restartCost: cost.default(0),
  /** Paid on abandoning, or else at the end. It is negative where salvage exceeds it. */
  abandonCost: z.number().min(-LARGEST).max(LARGEST).default(0),
  /** Of every cost, continuously compounded. */
  costGrowth: z.number().min(-0.5).max(0.5).default(0),
  decisionsPerYear: z.number().int().min(1).max(12).default(4),
});
export type Project = z.output<typeof project>;

/** The usual lease leaves at least this many years to spare, so that output that is shut in can be made up. */
const SPARE_YEARS = 5;

export const leaseOf = ({ leaseYears, production, deferYears }: Project): number =>
  leaseYears ?? production.length + Math.max(deferYears, SPARE_YEARS);

export const PROJECT_SIMULATION: Simulation = { paths: 10_000, seed: 1 };

export const projectRequest = z.object({
  calibration: recordId,
  asOf: isoDate.optional(),
  project,
  /** Continuously compounded. The workspace's rates when left out. */
  rate: z.number().min(-0.2).max(1).optional(),
  simulation: simulation.default(PROJECT_SIMULATION),
});
export type ProjectRequest = z.output<typeof projectRequest>;

const SCALES = { k: 1e3, m: 1e6, bn: 1e9 };

/** A number that may end in k, m or bn. */
export function parseAmount(text: string): number | undefined {
  const [, digits, scale] = /^(-?\d*\.?\d+(?:e\d+)?)(k|m|bn)?$/.exec(text.trim().toLowerCase()) ?? [];
  return digits === undefined ? undefined : Number(digits) * (scale ? SCALES[scale as keyof typeof SCALES] : 1);
}

/**
 * `0, 2m, 1.5m x3` is nothing, then two million, then three years of one and a half. Thousands separators are refused,
 * since `1,000` would otherwise be two years.
 */
export function parseProduction(text: string): number[] | undefined {
  if (/(^|[\s,;])\d{1,3}(,\d{3})*,0\d\d/.test(text)) return undefined;
  const years: number[] = [];
  for (const item of text
    .trim()
    .replace(/\s*[x×*]\s*/gi, 'x')
    .split(/[\s,;]+/)) {
    const [, amount = '', repeats = '1'] = /^([^x]+)(?:x(\d{1,2}))?$/.exec(item) ?? [];
    const output = parseAmount(amount);
    if (output === undefined || output < 0) return undefined;
    years.push(...Array.from({ length: Number(repeats) }, () => output));
  }
  return years;
}

export const REAL_OPTIONS = ['defer', 'shutIn', 'abandon', 'all'] as const;
export type RealOption = (typeof REAL_OPTIONS)[number];

export const DECISIONS = ['breakEven', 'invest', 'shutIn', 'restart', 'abandon'] as const;
export type Decision = (typeof DECISIONS)[number];

/** Today's spot price at which a decision turns, with the rest of the curve moved as the model expects. */
export interface Trigger {
  /** Null when it does not turn between a quarter of today's price and four times it. */
  readonly price: number | null;
  /** Whether today's price is on the side to act. */
  readonly now: boolean;
}

/** In the market's currency. */
export interface ProjectValues {
  /** Investing today and producing to the end, at today's forward prices. It needs no simulation. */
  readonly value: number;
  /** What each option adds to that by itself, and what all of them add together. */
  readonly options: Readonly<Record<RealOption, { readonly value: number; readonly standardError: number }>>;
  readonly spot: number;
  /** With every option held. Those of a working project are for its first output. */
  readonly triggers: Readonly<Record<Decision, Trigger>>;
  readonly bySpot: readonly { readonly spot: number; readonly value: number; readonly withOptions: number }[];
}

export interface ProjectValuation extends ProjectValues {
  readonly market: MarketSpec;
  readonly asOf: IsoDate;
  readonly model: string;
  readonly project: Project;
  /** The zero rate to the end of the production profile. */
  readonly rate: number;
  /** The last delivery that the market prices. The model gives the rest. */
  readonly quotedTo: IsoDate;
  readonly simulation: Simulation;
  readonly notices: readonly Notice[];
}
