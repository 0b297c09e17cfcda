import { contractRows } from './contract-rows.ts';
import { exchangeRates } from './exchange-rates.ts';
import { exchangeSettlements } from './exchange-settlements.ts';
import { expiryTable } from './expiry-table.ts';
import type { Layout } from './layout.ts';
import { longForm } from './long-form.ts';
import { namedColumns } from './named-columns.ts';
import { optionSettlements } from './option-settlements.ts';
import { pairedColumns } from './paired-columns.ts';
import { repeatedTables } from './repeated-tables.ts';
import { singleSeries } from './single-series.ts';
import { tickerBlocks } from './ticker-blocks.ts';
import { volatilities } from './volatilities.ts';
import { zeroCurves } from './zero-curves.ts';

/** Tried in this order, so the more particular come first. */
export const LAYOUTS: readonly Layout[] = [
  exchangeRates,
  optionSettlements,
  volatilities,
  zeroCurves,
  exchangeSettlements,
  repeatedTables,
  pairedColumns,
  longForm,
  tickerBlocks,
  expiryTable,
  namedColumns,
  singleSeries,
  contractRows,
];
