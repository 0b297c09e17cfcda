import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import type { Encoding, EncodingGuess } from '../../shared/domain/imports/spelling.ts';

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

const BEYOND_ASCII = /[ -+\--:<-~]*[\x80-\xff][ -+\--:<-~\x80-\xff]*/g;

/** Common Chinese and Korean characters are pairs of high bytes, and Korean's first bytes span less of the range. */
function pairedCodePage(text: string): Encoding | undefined {
  const runs = text.match(/[\x80-\xff]+/g) ?? [];
  const allMatch = (pattern: RegExp): boolean => runs.every((run) => pattern.test(run));
  if (!runs.some((run) => run.length >= 4)) return undefined;
  if (allMatch(/^(?:[\xb0-\xc8][\xa1-\xfe])+$/)) return 'euc-kr';
  return allMatch(/^(?:[\xa1\xa3\xb0-\xd7][\xa1-\xfe])+$/) ? 'gbk' : undefined;
}

function legacyCodePage(words: string): string {
  const [best] = analyse(Buffer.from(words, 'latin1'));
  const name = best && iconv.encodingExists(best.name) ? best.name.toLowerCase().replace('gb18030', 'gbk') : undefined;
  const confidence = best?.confidence ?? 0;
  if (name && confidence >= 90) return name;
  // A few accents are too little to tell Latin code pages apart, and the Western one is by far the commonest.
  return pairedCodePage(words) ?? (name && confidence >= 40 && name !== 'iso-8859-1' ? name : 'windows-1252');
}

function encodingOf(start: Buffer, chosen?: Encoding): { encoding: string; sample?: string } | undefined {
  const signature = start.toString('hex', 0, 4);
  const wide = BYTE_ORDER_MARKS.find(([mark]) => signature.startsWith(mark))?.[1] ?? unmarkedUtf16(start);
  if (wide) return { encoding: wide };
  if (start.subarray(0, 2000).includes(0)) return undefined;
  const [, declared = ''] = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start.toString('latin1', 0, 200)) ?? [];
  if (chosen) return { encoding: chosen };
  // UTF-8 can have a stray byte, and the sample can end within a character. Other encodings are mostly invalid as it.
  const beyondAscii = start.toString('utf8').replace(/[\0-\x7f]+/g, '');
  if (beyondAscii.replaceAll('\ufffd', '').length >= 0.75 * beyondAscii.length) return { encoding: 'utf-8' };
  if (!/^utf/i.test(declared) && iconv.encodingExists(declared)) return { encoding: declared };
  const words = start.toString('latin1').match(BEYOND_ASCII) ?? [];
  const encoding = legacyCodePage(words.slice(0, 2000).join(' '));
  return {
    encoding,
    sample: iconv.decode(Buffer.from([...new Set(words)].slice(0, 3).join(', '), 'latin1'), encoding).slice(0, 60),
  };
}

/** Decodes a file piece by piece, and drops its byte-order mark. */
export type Decode = (piece: Buffer, isLast: boolean) => string;

export interface Decoding {
  /** Starts a reading of the file. */
  readonly newDecoder: () => Decode;
  readonly guess: EncodingGuess | undefined;
}

/** From a file's first bytes. Undefined when it is not text. */
export function decodingOf(start: Buffer, chosen?: Encoding): Decoding | undefined {
  const found = encodingOf(start, chosen);
  if (!found) return undefined;
  const { encoding, sample } = found;
  function newDecoder(): Decode {
    const decoder = iconv.getDecoder(encoding);
    return (piece, isLast) => decoder.write(piece) + ((isLast && decoder.end()) || '');
  }
  return { newDecoder, guess: sample === undefined ? undefined : { encoding, sample } };
}
