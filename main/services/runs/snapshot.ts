import { z } from 'zod';
import { rates } from '../../../shared/domain/rates.ts';
import { specification } from '../../../shared/domain/specifications.ts';
import type { History } from '../../quant/market/history.ts';
import type { MarketData } from '../../quant/market/market-data.ts';
import { jsonBlob, readJsonBlob, type Blob } from '../../store/blobs.ts';
import type { Db } from '../../store/database.ts';
import { historyBlobs, readHistoryBlobs } from '../../store/history-blobs.ts';
import { storedRun } from './load.ts';

/** One entry for each part of the market data, so that a new part cannot be left out of the record. */
const manifest = z.object({
  markets: z.array(z.object({ spec: specification, prices: z.array(z.string()) })),
  rates: z.string(),
  /** Calibrations are saved runs, which never change, so their ids are enough. */
  calibrations: z.array(z.number()),
  extensions: z.array(z.tuple([z.string(), z.number()])),
} satisfies Record<Exclude<keyof MarketData, 'histories'> | 'markets', z.ZodType>);
type Manifest = z.infer<typeof manifest>;

const FINGERPRINT_LENGTH = 16;

export interface Snapshot {
  readonly fingerprint: string;
  /** Lists the rest, so its hash stands for the whole. */
  readonly manifest: Blob;
  readonly parts: readonly Blob[];
}

export function snapshotOf(data: MarketData): Snapshot {
  const markets = [...data.histories.values()]
    .sort((a, b) => (a.market.id < b.market.id ? -1 : 1))
    .map((history) => ({ spec: history.market, pieces: historyBlobs(history) }));
  const ratesBlob = jsonBlob(rates.parse(data.rates));
  const contents: Manifest = {
    markets: markets.map(({ spec, pieces }) => ({ spec, prices: pieces.map((piece) => piece.hash) })),
    rates: ratesBlob.hash,
    calibrations: [...data.calibrations.keys()].sort((a, b) => a - b),
    extensions: [...data.extensions].sort(),
  };
  const listed = jsonBlob(manifest.parse(contents));
  return {
    fingerprint: listed.hash.slice(0, FINGERPRINT_LENGTH),
    manifest: listed,
    parts: [ratesBlob, ...markets.flatMap(({ pieces }) => pieces)],
  };
}

/** A run's market data as it was recorded, with its calibrations still as ids. */
export interface RecordedData extends Omit<MarketData, 'calibrations'> {
  readonly calibrationIds: readonly number[];
}

export function recordedDataOf(db: Db, runId: number): RecordedData {
  const contents = manifest.parse(readJsonBlob(db, storedRun(db, runId).body.marketData));
  const histories: History[] = contents.markets.map(({ spec, prices }) => readHistoryBlobs(db, spec, prices));
  return {
    histories: new Map(histories.map((history) => [history.market.id, history])),
    rates: rates.parse(readJsonBlob(db, contents.rates)),
    calibrationIds: contents.calibrations,
    extensions: new Map(contents.extensions),
  };
}
