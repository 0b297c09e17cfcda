import { createHash } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import type { Db } from './database.ts';
import { damaged } from './failures.ts';

/** Content that is named by its hash. The bytes are made only if they have to be stored. */
export interface Blob {
  readonly hash: string;
  readonly bytes: () => Buffer;
}

/** Of the parts as if they were joined. */
export function hashOf(...parts: readonly (Uint8Array | string)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part);
  return hash.digest('hex').slice(0, 32);
}

export function jsonBlob(value: unknown): Blob {
  const bytes = Buffer.from(JSON.stringify(value));
  return { hash: hashOf(bytes), bytes: () => bytes };
}

export function storeBlobs(db: Db, blobs: Iterable<Blob>): void {
  const exists = db.prepare('SELECT 1 FROM blobs WHERE hash = ?');
  const insert = db.prepare('INSERT INTO blobs (hash, content) VALUES (?, ?)');
  for (const { hash, bytes } of blobs) if (!exists.get(hash)) insert.run(hash, deflateSync(bytes(), { level: 1 }));
}

/** Most pieces of a history fit, and so are inflated in one step. */
const CHUNK_BYTES = 64 * 1024;

export function readBlobs(db: Db, hashes: readonly string[]): Buffer[] {
  const select = db.prepare<[string], Buffer>('SELECT content FROM blobs WHERE hash = ?').pluck();
  return hashes.map((hash) => {
    const content = select.get(hash);
    try {
      return inflateSync(content ?? Buffer.alloc(0), { chunkSize: CHUNK_BYTES });
    } catch {
      throw damaged(db.name);
    }
  });
}

export function readJsonBlob(db: Db, hash: string): unknown {
  return JSON.parse(String(readBlobs(db, [hash])[0]));
}
