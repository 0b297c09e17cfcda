import { z } from 'zod';
import { isoDate, type IsoDate } from '../dates.ts';
import type { MarketSpec } from '../market.ts';
import type { IsoMonth } from '../months.ts';
import type { Notice } from '../notices/index.ts';
import { recordId } from '../references.ts';
import { factorVolatilities, payoffTerms, simulation } from './trade.ts';
import type { CurveTrade, FactorVolatilities, PayoffTerms, Simulation } from './trade.ts';

export const DEFAULT_SIMULATION: Simulation = { paths: 20_000, seed: 1 };
export const DEFAULT_WINDOW = 250;
/** The models whose calibrations hold factor volatilities. */
export const QUADRATIC_MODELS: readonly string[] = ['quadratic', 'residual'];
const MAX_YEARS = 30;

const years = z.number().positive().max(MAX_YEARS);
const { shape } = payoffTerms;

export const quoteRequest = z.object({
  curve: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('market'), market: z.string().min(1).max(80), asOf: isoDate.optional() }),
    z.object({ kind: z.literal('typed'), level: z.number(), slope: z.number(), curvature: z.number() }),
  ]),
  volatilities: z
    .discriminatedUnion('kind', [
      z.object({ kind: z.literal('history'), window: z.number().int().min(20).default(DEFAULT_WINDOW) }),
      z.object({ kind: z.literal('calibration'), id: recordId }),
      z.object({ kind: z.literal('typed'), values: factorVolatilities }),
    ])
    .default({ kind: 'history', window: DEFAULT_WINDOW }),
  payoff: shape.payoff.default('european'),
  side: shape.side.default('call'),
  average: shape.average.default('future'),
  regime: shape.regime.default('contango'),
  trigger: shape.trigger.default('slope'),
  /** At the money when left out. */
  strike: shape.strike.optional(),
  /** Today's slope when left out. */
  slopeFloor: shape.slopeFloor.optional(),
  /** Half a year, or the delivery if that is sooner, when left out. */
  expiry: z.union([isoDate, years]).optional(),
  /** The underlying future, by any of its usual names. By default, the first that has a quarter left at expiry. */
  contract: z.string().trim().min(1).max(40).optional(),
  /** The future's last day, in place of a contract. */
  delivery: z.union([isoDate, years]).optional(),
  /** The next weekday when left out. */
  observedFrom: isoDate.optional(),
  /** Continuously compounded. The workspace's rates when left out. */
  rate: z.number().min(-0.2).max(1).optional(),
  simulation: simulation.default(DEFAULT_SIMULATION),
});
export type QuoteRequest = z.output<typeof quoteRequest>;

/** Changes in the price of one unit. */
export interface Sensitivities {
  /** For a rise of 1 in every price. */
  readonly delta: number;
  readonly gamma: number;
  /** For a rise of 1 in the slope, with the front of the curve held still. */
  readonly slope: number;
  readonly curvature: number;
  /** For a rise of a hundredth in each factor's volatility. */
  readonly vega: number;
  /** By the next weekday, if no price moves. */
  readonly theta: number;
}

export interface ProfilePoint extends Sensitivities {
  readonly at: number;
  readonly price: number;
}

/** The trade priced again as one thing varies. */
export interface Profile {
  /** A payoff with neither a strike nor a floor is shown against today's slope. */
  readonly against: 'strike' | 'slopeFloor' | 'slope' | 'expiry';
  /** Where the trade itself stands. An expiry is in years. */
  readonly own: number;
  readonly points: readonly ProfilePoint[];
}

/** European options on the trade's future, at its expiry and strike, under one model. */
export interface VanillaQuote {
  readonly model: string;
  readonly fittedTo: IsoDate | null;
  readonly distribution: 'lognormal' | 'normal';
  /** Null where a lognormal model meets a price or strike that is not positive. */
  readonly call: number | null;
  readonly put: number | null;
  /** The volatility that gives these prices in Black's formula. */
  readonly impliedVolatility: number | null;
}

/** Prices are for one unit of the commodity, in the market's quoted units. */
export interface Quote extends Sensitivities {
  readonly price: number;
  /** Null for a closed form, as is `simulation`. */
  readonly standardError: number | null;
  readonly simulation: Simulation | null;
  readonly terms: PayoffTerms;
  readonly inWords: string;
  readonly forward: number;
  /** Of the future's price at expiry. */
  readonly variance: number;
  readonly yearsToExpiry: number;
  readonly yearsToDelivery: number;
  readonly rate: number;
  readonly factors: { readonly slope: number; readonly curvature: number };
  readonly volatilities: FactorVolatilities;
  /** Where the volatilities came from: `250 price changes to 2024-06-28`. */
  readonly volatilitySource: string;
  /** Null for a curve that was typed in. */
  readonly listing: {
    readonly market: MarketSpec;
    readonly asOf: IsoDate;
    /** Null for a delivery date that is no contract's last trading day. */
    readonly contract: IsoMonth | null;
    readonly trade: CurveTrade;
  } | null;
  readonly profiles: readonly Profile[];
  readonly vanillas: readonly VanillaQuote[];
  readonly notices: readonly Notice[];
}
