import type { IsoDate } from '../dates.ts';
import type { Problem } from '../errors.ts';
import type { MarketSpec } from '../market.ts';
import type { Maturity } from '../maturities.ts';
import type { Notice } from '../notices/index.ts';
import type { SmileView } from '../surfaces.ts';
import type { ImportOptions, Units } from './options.ts';
import type { Spelling, Topic } from './spelling.ts';

export interface Counts {
  readonly added: number;
  /** Stored already, with another value. */
  readonly revised: number;
  readonly unchanged: number;
}

export function totalCounts(parts: readonly Counts[]): Counts {
  const sum = (key: keyof Counts): number => parts.reduce((count, part) => count + part[key], 0);
  return { added: sum('added'), revised: sum('revised'), unchanged: sum('unchanged') };
}

export interface Revision {
  readonly date: IsoDate;
  readonly maturity: Maturity;
  readonly stored: number;
  readonly revised: number;
}

/** A revised smile or zero curve, by its point that changed most, or a revised exchange rate. */
export interface PointRevision {
  readonly date: IsoDate;
  /** `3M at 90%`, `USD 2Y`, `Spot`. */
  readonly point: string;
  readonly stored: number;
  readonly revised: number;
}

export interface Revised extends Counts {
  /** The largest changes, which may be fewer than `revised`. */
  readonly revisions: readonly PointRevision[];
}

/** What the files hold for one market. The counts are of prices. */
export interface MarketReport extends Counts {
  /** As it stands after the import. */
  readonly market: MarketSpec;
  readonly from: IsoDate | null;
  readonly to: IsoDate | null;
  /** Those that have prices, nearest first. */
  readonly maturities: readonly Maturity[];
  readonly fileUnits: Units;
  /** Why the prices look a hundredfold off the market's specification, when they do and the user has not said. */
  readonly unitsDoubt: string | null;
  /** Of the expiries that the files state. */
  readonly expiries: Counts;
  /** The largest changes, which may be fewer than `revised`. */
  readonly revisions: readonly Revision[];
  /** The nearest contract's price through time, thinned for a plot. */
  readonly front: readonly (readonly [IsoDate, number])[];
  readonly lastCurve: readonly (readonly [Maturity, number])[];
}

export interface RatesReport extends Revised {
  readonly from: IsoDate;
  readonly to: IsoDate;
  readonly lastCurve: readonly (readonly [years: number, rate: number])[];
}

/** The counts are of smiles: one term on one day. */
export interface SurfaceReport extends Revised {
  readonly market: string;
  readonly from: IsoDate;
  readonly to: IsoDate;
  /** How many tenors, contracts or expiries. */
  readonly terms: number;
  readonly lastSmiles: readonly SmileView[];
}

export interface ExchangeReport extends Revised {
  /** `EUR/USD`. */
  readonly pair: string;
  readonly from: IsoDate;
  readonly to: IsoDate;
  readonly lastRate: number;
}

/** Cells or rows that were passed over, for one reason. */
export interface Skipped {
  readonly count: number;
  readonly reason: string;
}

/** What an import did, or would do. The counts are of prices, over all markets. */
export interface ImportReport extends Counts {
  /** Null when nothing was stored: in a preview, and when the workspace had it all already. */
  readonly importId: number | null;
  readonly changesWorkspace: boolean;
  readonly layouts: readonly string[];
  readonly markets: readonly MarketReport[];
  /** The counts are of zero curves. */
  readonly rates: RatesReport | null;
  readonly surfaces: readonly SurfaceReport[];
  readonly exchangeRates: readonly ExchangeReport[];
  readonly skipped: readonly Skipped[];
  readonly notices: readonly Notice[];
}

export interface Product {
  readonly symbol: string;
  readonly description: string;
  readonly chosen: boolean;
}

/** What there is to choose from in the files. */
export interface Findings {
  readonly products: readonly Product[];
  /** A workbook's sheets that hold something to import. */
  readonly sheets: readonly { readonly name: string; readonly chosen: boolean }[];
  /** As it was worked out. A part is absent where the files do not depend on it. */
  readonly spelling: Spelling;
  /** The choices that matter for these files, beyond those that always do. */
  readonly relevant: readonly (keyof ImportOptions)[];
}

export interface ImportPreview extends Findings {
  /** The choices that were made for the last file of this shape. They hold unless the request says otherwise. */
  readonly remembered: ImportOptions;
  readonly report: ImportReport | null;
  /** That of the first file, if it had to be guessed. */
  readonly guessedEncoding: string | null;
  /** The top of the first file, to look at while there is no report. */
  readonly firstRows: readonly (readonly string[])[];
  /** Why there is no report. With a topic, one choice would mend it. */
  readonly problem: (Problem & { readonly topic?: Topic; readonly skippable?: boolean }) | null;
}

/** An entry in the workspace's list of imports. The counts are of prices, expiries, smiles and rates alike. */
export interface ImportRecord {
  readonly id: number;
  readonly source: string;
  readonly importedAt: string;
  readonly markets: readonly string[];
  readonly added: number;
  readonly revised: number;
  readonly undoneAt: string | null;
}
