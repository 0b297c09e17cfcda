import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { Failure } from '../../shared/domain/errors.ts';
import { checkFileSize, IMPORT_LIMITS } from '../../shared/domain/imports/limits.ts';
import type { Encoding } from '../../shared/domain/imports/spelling.ts';
import type { Progress } from '../../shared/domain/progress.ts';
import { reading } from './access.ts';
import { delimitedSheet, type TextSource } from './delimited.ts';
import type { Decode } from './encoding.ts';
import type { Sheet } from './sheet.ts';
import { isZip } from './zip.ts';

export interface FileOnDisk {
  readonly path: string;
  /** What the user calls it. An uploaded file's path says nothing. */
  readonly name: string;
}

const SAMPLE_BYTES = 1024 * 1024;
/** Small enough that the cells cut from a piece die young. */
const PIECE_BYTES = 64 * 1024;
/** How an `.xls` file begins. */
const COMPOUND_FILE = 'd0cf11e0';

function* piecesOf(file: FileOnDisk, pieceBytes: number): Generator<Buffer> {
  const descriptor = reading(file.name, () => openSync(file.path, 'r'));
  try {
    for (;;) {
      const piece = Buffer.allocUnsafe(pieceBytes);
      const length = reading(file.name, () => readSync(descriptor, piece));
      if (length === 0) return;
      yield piece.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

function* textOf(file: FileOnDisk, size: number, decode: Decode, progress?: Progress): Generator<string> {
  let done = 0;
  for (const piece of piecesOf(file, PIECE_BYTES)) {
    progress?.(done / size);
    done += piece.length;
    // The extra line break ends the last line within the last piece, so that a small file is sampled whole.
    yield done < size ? decode(piece, false) : `${decode(piece, true)}\n`;
  }
}

/** A file's size in bytes, if it is within the limit. */
export function sizeOf(file: FileOnDisk): number {
  const stats = reading(file.name, () => statSync(file.path));
  if (!stats.isFile()) throw new Failure('invalid-input', `${file.name} is not an ordinary file.`);
  checkFileSize(file.name, stats.size);
  return stats.size;
}

/** By content, whatever the name says. Web sites often serve an HTML or XML table as `.xls`. */
function isWorkbook(start: Buffer): boolean {
  const isMarkup =
    /^\s*<(?:!doctype html|html|table|\?xml[^]*(?:<html|schemas-microsoft-com:office|opendocument))/i.test(
      start.toString('utf8', 0, 2000),
    );
  return isMarkup || isZip(start) || start.toString('hex', 0, 4) === COMPOUND_FILE;
}

/**
 * The sheets of a workbook, the kinds of record in XML, or a text file as one sheet, in whatever encoding and with whatever delimiter. The libraries
 * for each are loaded here, on first need, since every thread would otherwise pay for them at its start.
 */
export async function openSheets(file: FileOnDisk, encoding?: Encoding): Promise<Sheet[]> {
  const size = sizeOf(file);
  const [start = Buffer.alloc(0)] = piecesOf(file, Math.min(size, SAMPLE_BYTES));
  if (isWorkbook(start)) {
    const { workbookSheets, workbookTooLarge } = await import('./workbook.ts');
    if (size > IMPORT_LIMITS.unpackedWorkbookBytes) throw workbookTooLarge(file.name);
    const bytes = reading(file.name, () => readFileSync(file.path));
    return workbookSheets(file.name, bytes);
  }
  const { decodingOf } = await import('./encoding.ts');
  const decoding = decodingOf(start, encoding);
  if (!decoding) {
    throw new Failure('invalid-input', `${file.name} is neither text nor a workbook.`, 'Save it as CSV or .xlsx.');
  }
  const { newDecoder, guess } = decoding;
  const text: TextSource = (progress) => textOf(file, size, newDecoder(), progress);
  const isXml = /^\s*<(?:\?xml|[\w:]+(?:\s[^<>]*)?>\s*<)/.test(newDecoder()(start.subarray(0, 2000), false));
  const sheets = isXml
    ? (await import('./xml.ts')).xmlSheets(file.name, size, text())
    : [delimitedSheet(file.name, text)];
  return sheets.map((sheet) => ({ ...sheet, guess }));
}
