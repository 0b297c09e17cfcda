import { required } from '../../shared/domain/errors.ts';
import type { Specification } from '../../shared/domain/specifications.ts';
import type { History } from '../quant/market/history.ts';
import { lowerBound } from '../quant/numerics/search.ts';
import { hashOf, readBlobs, type Blob } from './blobs.ts';
import type { Db } from './database.ts';
import { derived } from './derived.ts';
import { bytesOf } from './series.ts';

/** Histories are cut at fixed dates, so that a new day's prices leave all but the last piece as they were. */
const DAYS_PER_PIECE = 64;

/** Little-endian: the numbers of days and of quotes, then settlements, days, quotes per day, months and expiries. */
function encode({ days, starts, months, expiries, settles }: History, from: number, to: number): Uint8Array[] {
  const first = required(starts[from]);
  const end = required(starts[to]);
  const counts = starts.slice(from + 1, to + 1).map((next, i) => next - required(starts[from + i]));
  const parts = [
    Int32Array.of(to - from, end - first),
    settles.subarray(first, end),
    days.subarray(from, to),
    counts,
    months.subarray(first, end),
    expiries.subarray(first, end),
  ];
  return parts.map(bytesOf);
}

function decode(bytes: Buffer): Omit<History, 'market' | 'starts'> & { counts: Int32Array } {
  const { buffer } = new Uint8Array(bytes);
  const days = bytes.readInt32LE(0);
  const quotes = bytes.readInt32LE(4);
  const integers = new Int32Array(buffer, 8 + 8 * quotes);
  return {
    settles: new Float64Array(buffer, 8, quotes),
    days: integers.subarray(0, days),
    counts: integers.subarray(days, 2 * days),
    months: integers.subarray(2 * days, 2 * days + quotes),
    expiries: integers.subarray(2 * days + quotes),
  };
}

/** The indices of the days on which its pieces start, and then its length. */
function cutsOf({ days }: History): number[] {
  const cuts = [];
  for (let index = 0; index < days.length;) {
    cuts.push(index);
    index = lowerBound(days, (Math.floor(required(days[index]) / DAYS_PER_PIECE) + 1) * DAYS_PER_PIECE);
  }
  return [...cuts, days.length];
}

/** Each piece with its place among the settlements, which names it in any view of them. */
function piecesOf(history: History): { place: string; parts: () => Uint8Array[] }[] {
  const [cuts, { starts, settles }] = [cutsOf(history), history];
  return cuts.slice(1).map((to, piece) => {
    const from = required(cuts[piece]);
    return { place: [settles.byteOffset, starts[from], starts[to]].join(), parts: () => encode(history, from, to) };
  });
}

/** By the array of a stored history's settlements. A history up to a day is a view of one. */
const storedHashes = new WeakMap<object, () => Record<string, string>>();

/** Lets runs on a stored history share the hashes of its pieces while its state lasts. */
export function keepHashes(db: Db, history: History, state: string): void {
  storedHashes.set(history.settles.buffer, () =>
    derived(db, { market: history.market.id, kind: 'pieces', state }, () =>
      Object.fromEntries(piecesOf(history).map(({ place, parts }) => [place, hashOf(...parts())])),
    ),
  );
}

export function historyBlobs(history: History): Blob[] {
  const known = storedHashes.get(history.settles.buffer)?.();
  return piecesOf(history).map(({ place, parts }) => ({
    hash: known?.[place] ?? hashOf(...parts()),
    bytes: () => Buffer.concat(parts()),
  }));
}

function joined<T extends Int32Array | Float64Array>(Type: new (length: number) => T, parts: readonly T[]): T {
  const whole = new Type(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export function readHistoryBlobs(db: Db, market: Specification, hashes: readonly string[]): History {
  const pieces = readBlobs(db, hashes).map(decode);
  const column = (name: 'days' | 'counts' | 'months' | 'expiries'): Int32Array =>
    joined<Int32Array>(
      Int32Array,
      pieces.map((piece) => piece[name]),
    );
  let quotes = 0;
  return {
    market,
    days: column('days'),
    starts: Int32Array.from([0, ...column('counts')], (count) => (quotes += count)),
    months: column('months'),
    expiries: column('expiries'),
    settles: joined<Float64Array>(
      Float64Array,
      pieces.map((piece) => piece.settles),
    ),
  };
}
