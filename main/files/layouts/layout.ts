import type { Day } from '../../../shared/domain/dates.ts';
import type { ExchangeHistory, ZeroCurve } from '../../../shared/domain/rates.ts';
import type { DailySeries } from '../../quant/market/daily-series.ts';
import type { ContractName } from '../contract-names.ts';
import type { SheetReader } from '../sheet-reader.ts';
import type { NamedSmile } from './smile-rows.ts';

/** A contract can also be known by nothing but its expiry. */
export type SeriesName = ContractName | { readonly kind: 'expiry'; readonly root?: string };

/** Prices under the name that the file gives them. Which contract that is takes a market's calendar to say. */
export interface NamedSeries {
  readonly name: SeriesName;
  readonly expiry?: Day;
  /** What the file calls the product, apart from its symbol. */
  readonly description?: string;
  /** Where the file first names it. */
  readonly place: string;
  /** Empty in a table of expiries. */
  readonly prices: DailySeries;
}

export interface Contents {
  /** What to call the layout: `A column per nearby`. */
  readonly layout: string;
  readonly series?: readonly NamedSeries[];
  /** The settlements of the trading day before, under the day of the file. Only options on that day draw on them. */
  readonly priorSeries?: readonly NamedSeries[];
  readonly zeroCurves?: readonly ZeroCurve[];
  readonly smiles?: readonly NamedSmile[];
  readonly exchangeHistories?: readonly ExchangeHistory[];
}

/** One way to lay out a sheet. It judges by the first rows, and gives undefined for a sheet that is not of its kind. */
export type Layout = (reader: SheetReader) => Contents | undefined;
