import type { IsoDate } from './dates.ts';
import type { NumberFormat } from './format.ts';

export const RUN_KINDS = ['risk', 'backtest', 'calibration'] as const;
export type RunKindName = (typeof RUN_KINDS)[number];

/** A headline number of a run, by which runs are listed, plotted and compared. */
export interface Figure {
  /** Stable from run to run: `var`, `es`, `logLikelihood`. */
  readonly key: string;
  readonly label: string;
  readonly value: number;
  readonly format: NumberFormat;
}

/** What a run says of itself. */
export interface RunSummary {
  /** What was run, with its main settings: `FHS, 99%, 1 day`. */
  readonly title: string;
  /** The name of the portfolio or market at the time. */
  readonly subject: string;
  readonly portfolioId: number | null;
  /** The last date of market data that it used. */
  readonly asOf: IsoDate;
  readonly figures: readonly Figure[];
}

export interface RunHeader extends RunSummary {
  readonly id: number;
  readonly kind: RunKindName;
  readonly createdAt: string;
  readonly programVersion: string;
  /** Equal for two runs exactly when they read the same prices, specifications, rates and calibrations. */
  readonly fingerprint: string;
  readonly markets: readonly string[];
  /** Some of its prices were made up. */
  readonly simulated: boolean;
}

/** A run never changes once it is saved. */
export interface SavedRun<Inputs, Result> extends RunHeader {
  readonly inputs: Inputs;
  readonly result: Result;
}
