import { z } from 'zod';
import { toDay, type Day } from '../../../shared/domain/dates.ts';
import { exchangeQuote, rates, zeroCurve } from '../../../shared/domain/rates.ts';
import { specification } from '../../../shared/domain/specifications.ts';
import { quotedSmile } from '../../../shared/domain/surfaces.ts';
import type { History } from '../../quant/market/history.ts';
import type { MarketData } from '../../quant/market/market-data.ts';
import { dayOfSmile, type SurfaceHistory } from '../../quant/market/surfaces/surface.ts';
import { jsonBlob, readJsonBlob, type Blob } from '../../store/blobs.ts';
import type { Db } from '../../store/database.ts';
import { datedBlobs, readDatedBlobs } from '../../store/dated-blobs.ts';
import { historyBlobs, readHistoryBlobs } from '../../store/history-blobs.ts';
import { storedRun } from './load.ts';

const pieces = z.array(z.string());
const surface = z.object({ market: z.string(), currency: z.string(), smiles: pieces }).optional();

/** One entry for each part of the market data, so that a new part cannot be left out of the record. */
const manifest = z.object({
  markets: z.array(z.object({ spec: specification, prices: z.array(z.string()) })),
  surfaces: z.array(z.object({ market: z.string(), own: surface, proxy: surface })).optional(),
  /** Early runs kept their zero curves here too. */
  rates: z.string(),
  zeroCurves: pieces.optional(),
  exchangeHistories: z.array(z.object({ from: z.string(), to: z.string(), quotes: pieces })).optional(),
  currency: z.string().optional(),
  /** Calibrations are saved runs, which never change, so their ids are enough. */
  calibrations: z.array(z.number()),
  extensions: z.array(z.tuple([z.string(), z.number()])),
} satisfies Record<Exclude<keyof MarketData, 'histories'> | 'markets' | 'zeroCurves' | 'exchangeHistories', z.ZodType>);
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
  const ratesBlob = jsonBlob(rates.parse({ ...data.rates, zeroCurves: [] }));
  const parts = [ratesBlob, ...markets.flatMap((market) => market.pieces)];
  function recorded<Item extends object>(items: readonly Item[], dayOf: (item: Item) => Day): string[] {
    const blobs = datedBlobs(items, dayOf);
    parts.push(...blobs);
    return blobs.map(({ hash }) => hash);
  }
  const recordedSurface = (history?: SurfaceHistory): z.infer<typeof surface> =>
    history && { ...history, smiles: recorded(history.smiles, dayOfSmile) };
  const contents: Manifest = {
    markets: markets.map((market) => ({ spec: market.spec, prices: market.pieces.map((piece) => piece.hash) })),
    surfaces: [...data.surfaces]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([market, { own, proxy }]) => ({ market, own: recordedSurface(own), proxy: recordedSurface(proxy) })),
    rates: ratesBlob.hash,
    zeroCurves: recorded(data.rates.zeroCurves, ({ date }) => toDay(date)),
    exchangeHistories: (data.rates.exchangeHistories ?? []).map(({ quotes, ...pair }) => ({
      ...pair,
      quotes: recorded(quotes, ([day]) => day),
    })),
    currency: data.currency,
    calibrations: [...data.calibrations.keys()].sort((a, b) => a - b),
    extensions: [...data.extensions].sort(),
  };
  const listed = jsonBlob(manifest.parse(contents));
  return {
    fingerprint: listed.hash.slice(0, FINGERPRINT_LENGTH),
    manifest: listed,
    parts,
  };
}

/** A run's market data as it was recorded, with its calibrations still as ids. */
export interface RecordedData extends Omit<MarketData, 'calibrations'> {
  readonly calibrationIds: readonly number[];
}

export function recordedDataOf(db: Db, runId: number): RecordedData {
  const contents = manifest.parse(readJsonBlob(db, storedRun(db, runId).body.marketData));
  const histories: History[] = contents.markets.map(({ spec, prices }) => readHistoryBlobs(db, spec, prices));
  const { surfaces = [], zeroCurves = [], exchangeHistories = [] } = contents;
  const readSurface = (listed: z.infer<typeof surface>): SurfaceHistory | undefined =>
    listed && { ...listed, smiles: readDatedBlobs(db, quotedSmile, listed.smiles) };
  const plain = rates.parse(readJsonBlob(db, contents.rates));
  return {
    histories: new Map(histories.map((history) => [history.market.id, history])),
    surfaces: new Map(
      surfaces.map(({ market, own, proxy }) => [market, { own: readSurface(own), proxy: readSurface(proxy) }]),
    ),
    rates: {
      ...plain,
      zeroCurves: [...plain.zeroCurves, ...readDatedBlobs(db, zeroCurve, zeroCurves)],
      exchangeHistories: exchangeHistories.map(({ quotes, ...pair }) => ({
        ...pair,
        quotes: readDatedBlobs(db, exchangeQuote, quotes),
      })),
    },
    currency: contents.currency,
    calibrationIds: contents.calibrations,
    extensions: new Map(contents.extensions),
  };
}
