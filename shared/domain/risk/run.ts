import { z } from 'zod';
import { isoDate } from '../dates.ts';
import { bookedPnl } from '../ledger/pnl.ts';
import { marketSpec } from '../market.ts';
import { isoMonth } from '../months.ts';
import { notices } from '../notices/index.ts';
import { greekRung, ladderRung } from '../portfolios/valuation.ts';
import { positionList } from '../positions.ts';
import { recordId } from '../references.ts';
import type { RunHeader, SavedRun } from '../runs.ts';
import { limitCheck, runLimit } from './limits.ts';
import { riskSettings, type RiskSettings } from './settings.ts';
import { stressTest } from './stress.ts';

/** Losses are positive. `var` and `es` are at the level of the settings. */
const riskMeasures = z.object({ var: z.number(), es: z.number(), es975: z.number() });
export type RiskMeasures = z.infer<typeof riskMeasures>;

export const riskInputs = z.object({
  portfolio: z.object({ id: recordId, name: z.string() }),
  asOf: isoDate,
  positions: positionList,
  /** The positions on the trading day before, where they are known to have differed. */
  previousPositions: positionList.nullable(),
  /** The next three come from a ledger. When left out, the currency is that of the positions' markets. */
  currency: z.string().optional(),
  /** The books that have traded, whether or not they hold anything now. */
  books: z.array(z.string()).optional(),
  /** Null when the ledger could not price the day. */
  booked: bookedPnl.nullish(),
  /** The official figures of the trading day before, if they were measured by these settings. */
  reported: riskMeasures
    .extend({
      /** Its positions have since been amended. */
      isRestated: z.boolean(),
      books: z.array(z.object({ book: z.string(), var: z.number().nullable() })),
    })
    .optional(),
  settings: riskSettings,
  stressTests: z.array(stressTest),
  limits: z.array(runLimit),
  /** The portfolio's saved settings. Limits are always measured by them, so that trying others breaches nothing. */
  limitSettings: riskSettings,
  /** What the checks on prices had flagged in the window. */
  dataNotices: notices,
  /** The open flags before that window. */
  olderFlags: z.array(z.object({ market: z.string(), date: isoDate })),
});
export type RiskInputs = z.infer<typeof riskInputs>;

const span = z.object({ from: isoDate, to: isoDate });
export type Span = z.infer<typeof span>;

const contribution = z.object({
  name: z.string(),
  /** For a position: its instrument and book, by which its trades are found. */
  line: z.string().optional(),
  /** Components: those of one breakdown add up to the portfolio's figure, and a hedge's is negative. */
  var: z.number(),
  es: z.number(),
  /** What its positions would show as a portfolio of their own. */
  alone: z.object({ var: z.number(), es: z.number() }).nullable(),
});
export type Contribution = z.infer<typeof contribution>;

/** The `count` that matter most to VaR either way, in the order given. */
export function largestContributions<Row extends { var: number }>(rows: readonly Row[], count: number): Row[] {
  const largest = new Set([...rows].sort((a, b) => Math.abs(b.var) - Math.abs(a.var)).slice(0, count));
  return rows.filter((row) => largest.has(row));
}

/** A run keeps this many positions' components, and the rest as one row. */
export const MOST_POSITIONS_SAVED = 100;

/** What the positions that name no book go by. */
export const NO_BOOK = 'No book';

export const BREAKDOWN_KEYS = ['position', 'book', 'market', 'contract', 'basis', 'kind'] as const;
export type Breakdown = (typeof BREAKDOWN_KEYS)[number];

const contributions = z.object({
  position: z.array(contribution),
  book: z.array(contribution),
  market: z.array(contribution),
  contract: z.array(contribution),
  /** Flat price against basis. Empty unless the portfolio holds a differential. */
  basis: z.array(contribution).default([]),
  /** Price, volatility, interest rates and currency. Empty in early runs. */
  kind: z.array(contribution).default([]),
});
export type Contributions = z.infer<typeof contributions>;

const diversification = z.object({
  across: z.enum(['position', 'book', 'market']),
  /** The parts' stand-alone figures added up, less the portfolio's. */
  var: z.number(),
  es: z.number(),
});
export type Diversification = z.infer<typeof diversification>;

const varChange = z.object({
  previous: riskMeasures.extend({ asOf: isoDate }),
  /** The previous positions on today's market, less the previous figure. */
  market: riskMeasures,
  /** The rest of the change. */
  positions: riskMeasures,
});
export type VarChange = z.infer<typeof varChange>;

export const PNL_CAUSES = [
  'level',
  'slope',
  'curvature',
  'residual',
  'time',
  'volatility',
  'rates',
  'currency',
  'newTrades',
] as const;
export type PnlCause = (typeof PNL_CAUSES)[number];

export const GREEKS = ['delta', 'gamma', 'vega', 'theta'] as const;

export const CURVE_PARTS = ['parallel', 'tilt', 'bend'] as const;
export type CurvePart = (typeof CURVE_PARTS)[number];

/** Gains are positive, and the causes add up to the total. */
const dayPnl = span.extend({
  total: z.number(),
  /** Early runs lack two. */
  causes: z.preprocess(
    (causes: object) => ({ rates: 0, currency: 0, ...causes }),
    z.record(z.enum(PNL_CAUSES), z.number()),
  ),
  /** For a portfolio with options: what the day before's Greeks make of the day's moves. */
  greeks: z.record(z.enum(GREEKS), z.number()).optional(),
  /** The level, slope and curvature together, split into parts that do not overlap. Older runs lack it. */
  curve: z.record(z.enum(CURVE_PARTS), z.number()).optional(),
  notes: z.array(z.string()),
});
export type DayPnl = z.infer<typeof dayPnl>;

const stressResult = z.object({
  name: z.string(),
  description: z.string(),
  /** Null when the test cannot be applied, and `problem` says why. */
  pnl: z.number().nullable(),
  /** In the order of the run's `books`. */
  byBook: z.array(z.number()),
  problem: z.string().nullable(),
});
export type StressResult = z.infer<typeof stressResult>;

const scenarios = z.object({
  /** The day they describe. */
  date: isoDate,
  pnl: z.array(z.number()),
  /** The date of the move that each replays, and what it was multiplied by. Null when they are drawn at random. */
  sources: z.object({ dates: z.array(isoDate), scales: z.array(z.number()) }).nullable(),
  /** Worst first, with their weights in each measure. Scenarios are numbered from 1. */
  behind: z.array(z.object({ scenario: z.number(), var: z.number(), es: z.number() })),
});
export type SavedScenarios = z.infer<typeof scenarios>;

/** The shares of scenarios that the fan of curves spans, widest first. */
export const FAN_BANDS = [0.98, 0.9, 0.5] as const;

const curveFan = z.object({
  market: marketSpec,
  contracts: z.array(
    z.object({
      month: isoMonth,
      expiry: isoDate,
      price: z.number(),
      previousPrice: z.number().nullable(),
      /** The mean of the scenarios behind ES. */
      tailPrice: z.number(),
      /** A low and a high price for each of `FAN_BANDS`. */
      bands: z.array(z.tuple([z.number(), z.number()])),
    }),
  ),
});
export type CurveFan = z.infer<typeof curveFan>;

/** The whole portfolio or one book, with the books in it. Null stands for not known. */
const bookRow = z.object({
  /** Null for the whole. */
  book: z.string().nullable(),
  positions: z.number(),
  var: z.number().nullable(),
  es: z.number().nullable(),
  previousVar: z.number().nullable(),
  pnl: z.number().nullable(),
  monthToDate: z.number().nullable(),
  yearToDate: z.number().nullable(),
  /** Net lots by market. */
  delta: z.record(z.string(), z.number()),
  vega: z.number(),
  /** The largest loss, if any test gives one. */
  stress: z.object({ name: z.string(), pnl: z.number() }).nullable(),
});
export type BookRow = z.infer<typeof bookRow>;

export const riskResult = riskMeasures.extend({
  currency: z.string(),
  /** Of Monte Carlo. Null when nothing is drawn at random. */
  standardError: z.object({ var: z.number(), es: z.number() }).nullable(),
  window: span,
  /** Each of these three is null when the prices do not reach far enough back, and a notice says so. */
  stressed: riskMeasures.extend(span.shape).nullable(),
  change: varChange.nullable(),
  dayPnl: dayPnl.nullable(),
  /** Empty in early runs. */
  tree: z.array(bookRow).default([]),
  contributions,
  diversification: z.array(diversification),
  /** Empty unless the portfolio has more than one. */
  books: z.array(z.string()),
  stress: z.array(stressResult),
  limits: z.array(limitCheck),
  ladder: z.array(ladderRung),
  greeks: z.array(greekRung).default([]),
  scenarios,
  curves: z.array(curveFan),
  notices,
});
export type RiskResult = z.infer<typeof riskResult>;

export type RiskRun = SavedRun<RiskInputs, RiskResult>;

/** What screens and reports read of the inputs. They only count the positions, and checking each is slow. */
export const shownInputs = riskInputs
  .pick({ portfolio: true, settings: true, limitSettings: true, booked: true })
  .extend({ positions: z.array(z.unknown()) });
export type ShownRun = SavedRun<z.infer<typeof shownInputs>, RiskResult>;

/** A run without its positions, which a screen does not need. */
export interface RiskView extends RunHeader {
  readonly settings: RiskSettings;
  readonly limitSettings: RiskSettings;
  /** Than its result lists one by one. */
  readonly hasMorePositions: boolean;
  readonly result: RiskResult;
}
