import type { IsoDate } from '../dates.ts';
import type { MarketSpec } from '../market.ts';
import type { IsoMonth } from '../months.ts';
import type { Notice } from '../notices/index.ts';
import type { Dated } from '../portfolios/as-of.ts';
import type { Position } from '../positions.ts';
import type { SchemeId } from '../schemes.ts';
import type { LimitCheck } from './limits.ts';
import type { RiskMeasures } from './run.ts';

/** Questions put to a portfolio whose answers are not saved. */
export interface Analysis extends Dated {
  readonly currency: string;
  readonly simulated: boolean;
}

export interface SchemeFigures {
  readonly scheme: SchemeId;
  /** Null when the scheme cannot run, and a notice says why. */
  readonly measures: RiskMeasures | null;
  readonly scenarios: number | null;
  /** Of VaR, when scenarios are drawn at random. */
  readonly standardError: number | null;
  readonly notices: readonly Notice[];
  /** The same in words. */
  readonly notes: readonly string[];
}

export interface SchemeComparison extends Analysis {
  readonly level: number;
  readonly schemes: readonly SchemeFigures[];
}

export interface ScenarioCurve {
  readonly market: MarketSpec;
  readonly contracts: readonly { month: IsoMonth; expiry: IsoDate; price: number; scenarioPrice: number }[];
}

export interface PositionPnl {
  readonly name: string;
  readonly book: string | null;
  readonly pnl: number;
}

/** One scenario or stress test, opened. */
export interface ScenarioDetail {
  readonly currency: string;
  readonly pnl: number;
  readonly curves: readonly ScenarioCurve[];
  /** The largest loss first. */
  readonly positions: readonly PositionPnl[];
}

export interface Episode {
  readonly from: IsoDate;
  readonly to: IsoDate;
  readonly pnl: number;
  /** The markets that had no prices then, each with the proxy that moved it. */
  readonly proxies?: string;
}

export interface Episodes extends Analysis {
  readonly episodes: readonly Episode[];
}

export interface WhatIf extends Analysis {
  readonly level: number;
  readonly trades: readonly Position[];
  readonly before: RiskMeasures;
  readonly after: RiskMeasures;
  /** With the trades. */
  readonly limits: readonly LimitCheck[];
  readonly notices: readonly Notice[];
}

export interface HedgeContract {
  readonly market: string;
  readonly month: IsoMonth;
}

export function futureOf({ market, month }: HedgeContract, quantity: number): Position {
  return { type: 'future', market, contract: { kind: 'month', month }, quantity, quantityIn: 'lots', tags: [] };
}

export interface HedgeLeg extends HedgeContract {
  /** Negative to sell. */
  readonly lots: number;
  /** Before rounding to whole lots. */
  readonly exactLots: number;
}

export interface Hedge extends WhatIf {
  readonly legs: readonly HedgeLeg[];
  /** The share of the variance of scenario P&L that the hedge takes away. */
  readonly varianceRemoved: number;
}
