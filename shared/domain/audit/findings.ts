import type { NumberFormat } from '../format.ts';
import type { RunHeader } from '../runs.ts';

/** One headline figure in two runs. Null where a run lacks it. */
export interface FigurePair {
  readonly label: string;
  readonly format: NumberFormat;
  readonly first: number | null;
  readonly second: number | null;
}

/** One thing that two records hold differently. Null where a record lacks it. */
export interface Difference {
  readonly area:
    | 'Program'
    | 'Settings'
    | 'Positions'
    | 'Prices'
    | 'Volatilities'
    | 'Specification'
    | 'Rates'
    | 'Calibrations'
    | 'Result';
  readonly item: string;
  readonly first: string | null;
  readonly second: string | null;
}

export interface Comparison {
  readonly first: RunHeader;
  readonly second: RunHeader;
  readonly figures: readonly FigurePair[];
  /** Of the inputs. A long list in one area ends with a row that counts the rest. */
  readonly differences: readonly Difference[];
}

/** A saved run, first, against the same calculation done again from its record, second. */
export interface Recomputation {
  readonly run: RunHeader;
  /** Every figure in the result agrees to nine significant digits, not only the headline ones. */
  readonly matches: boolean;
  /** It differs although this version saved it. Another version's calculations may differ by design. */
  readonly failed: boolean;
  readonly figures: readonly FigurePair[];
  readonly differences: readonly Difference[];
}
