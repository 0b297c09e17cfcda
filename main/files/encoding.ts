import { analyse } from 'chardet';
import iconv from 'iconv-lite';

const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

/** Without a byte-order mark, UTF-16 shows in the zero that is half of each digit and Latin letter. */
function unmarkedUtf16(start: Buffer): string | undefined {
  const sample = start.subarray(0, 2000);
  const zerosAt = (parity: number): number => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) <= sample.length / 4 || Math.min(even, odd) > sample.length / 20) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function legacyCodePage(start: Buffer): string {
  const words = start.toString('latin1').match(/[ -+\--:<-~]*[\x80-\xff][ -+\--:<-~\x80-\xff]*/g) ?? [];
  const [best] = analyse(Buffer.from(words.slice(0, 2000).join(' '), 'latin1'));
  // A few accents are too little to tell Latin code pages apart, and the Western one is by far the commonest.
  const isConvincing = best && best.confidence >= 40 && best.name !== 'ISO-8859-1' && iconv.encodingExists(best.name);
  return isConvincing ? best.name : 'windows-1252';
}

function encodingOf(start: Buffer): string | undefined {
  const signature = start.toString('hex', 0, 4);
  const wide = BYTE_ORDER_MARKS.find(([mark]) => signature.startsWith(mark))?.[1] ?? unmarkedUtf16(start);
  if (wide) return wide;
  if (start.subarray(0, 2000).includes(0)) return undefined;
  // UTF-8 can have a stray byte, and the sample can end within a character. Other encodings are mostly invalid as it.
  const beyondAscii = start.toString('utf8').replace(/[\0-\x7f]+/g, '');
  const valid = beyondAscii.replaceAll('\ufffd', '').length;
  return valid >= 0.75 * beyondAscii.length ? 'utf-8' : legacyCodePage(start);
}

/** Decodes a file piece by piece, and drops its byte-order mark. */
export type Decode = (piece: Buffer, isLast: boolean) => string;

/** From a file's first bytes, what starts each reading of it. Undefined when it is not text. */
export function decoderFor(start: Buffer): (() => Decode) | undefined {
  const encoding = encodingOf(start);
  if (!encoding) return undefined;
  return () => {
    const decoder = iconv.getDecoder(encoding);
    return (piece, isLast) => decoder.write(piece) + ((isLast && decoder.end()) || '');
  };
}
