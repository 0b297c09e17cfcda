import { inflateRawSync } from 'node:zlib';

const END_OF_DIRECTORY = Buffer.from('504b0506', 'hex');
const STORED = 0;

export const isZip = (start: Buffer): boolean => start.toString('hex', 0, 4) === '504b0304';

function* entriesOf(zip: Buffer): Generator<{ method: number; data: Buffer }> {
  const end = zip.lastIndexOf(END_OF_DIRECTORY);
  let entry = zip.readUInt32LE(end + 16);
  for (let left = zip.readUInt16LE(end + 8); left > 0; left--) {
    const header = zip.readUInt32LE(entry + 42);
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    yield { method: zip.readUInt16LE(entry + 10), data: zip.subarray(start, start + zip.readUInt32LE(entry + 20)) };
    entry += 46 + zip.readUInt16LE(entry + 28) + zip.readUInt16LE(entry + 30) + zip.readUInt16LE(entry + 32);
  }
}

/** Whether an archive unpacks to at most `limit` bytes. It is tried, since the sizes that it declares may be false. */
export function unpacksWithin(zip: Buffer, limit: number): boolean {
  let room = limit;
  try {
    for (const { method, data } of entriesOf(zip)) {
      room -= method === STORED ? data.length : inflateRawSync(data, { maxOutputLength: room + 1 }).length;
      if (room < 0) return false;
    }
  } catch (error) {
    if (error instanceof RangeError && 'code' in error && error.code === 'ERR_BUFFER_TOO_LARGE') return false;
    throw error;
  }
  return true;
}
