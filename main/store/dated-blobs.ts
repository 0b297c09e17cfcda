import { z } from 'zod';
import { cache } from '../../shared/domain/cache.ts';
import type { Day } from '../../shared/domain/dates.ts';
import { required } from '../../shared/domain/errors.ts';
import { countUpTo } from '../quant/numerics/search.ts';
import { jsonBlob, readBlobs, type Blob } from './blobs.ts';
import type { Db } from './database.ts';

/** Lists are cut at fixed dates, so that a new day leaves all but the last piece as they were. */
const DAYS_PER_PIECE = 128;

/** By the piece's first item. Stored items are cached, and are all made anew when any is revised. */
const knownHashes = cache<string>();

/** Items in order of time, as pieces that runs share. */
export function datedBlobs<Item extends object>(items: readonly Item[], dayOf: (item: Item) => Day): Blob[] {
  const pieceOf = (item: Item): number => Math.floor(dayOf(item) / DAYS_PER_PIECE);
  const blobs: Blob[] = [];
  for (let start = 0; start < items.length;) {
    const first = required(items[start]);
    const piece = items.slice(start, (start = countUpTo(items, pieceOf, pieceOf(first))));
    const hash = knownHashes(first, piece, () => jsonBlob(piece).hash);
    blobs.push({ hash, bytes: () => jsonBlob(piece).bytes() });
  }
  return blobs;
}

export function readDatedBlobs<Item>(db: Db, schema: z.ZodType<Item>, hashes: readonly string[]): Item[] {
  return readBlobs(db, hashes).flatMap((bytes) => z.array(schema).parse(JSON.parse(String(bytes))));
}
