import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { Failure } from '../../shared/errors.ts';
import { checkFileSize, IMPORT_LIMITS } from '../../shared/imports/limits.ts';
import type { Progress } from '../../shared/progress.ts';
import { delimitedSheet } from './delimited.ts';
import { encodingOf } from './encoding.ts';
import type { Sheet } from './sheet.ts';
import { isWorkbook, workbookSheets, workbookTooLarge } from './workbook.ts';

export interface FileOnDisk {
  readonly path: string;
  /** What the user calls it. An uploaded file's path says nothing. */
  readonly name: string;
}

const SAMPLE_BYTES = 1024 * 1024;
/** Small enough that the cells cut from a piece die young. */
const PIECE_BYTES = 64 * 1024;

const CAUSES: Record<string, string> = {
  ENOENT: 'it does not exist',
  EACCES: 'you lack permission to read it',
  EPERM: 'you lack permission to read it',
  EBUSY: 'another program has locked it',
};

/** Runs a file operation, and turns the system's error into one that a user can read. */
export function reading<T>(name: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error && 'code' in error)) throw error;
    throw new Failure('storage', `${name} cannot be read: ${CAUSES[String(error.code)] ?? error.message}.`);
  }
}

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

function* textOf(file: FileOnDisk, size: number, encoding: string, progress?: Progress): Generator<string> {
  const decoder = iconv.getDecoder(encoding);
  let done = 0;
  for (const piece of piecesOf(file, PIECE_BYTES)) {
    progress?.(done / size);
    done += piece.length;
    // The extra line break ends the last line within the last piece, so that a small file is sampled whole.
    yield done < size ? decoder.write(piece) : `${decoder.write(piece)}${decoder.end() ?? ''}\n`;
  }
}

/** A file's size in bytes, if it is within the limit. */
export function sizeOf(file: FileOnDisk): number {
  const stats = reading(file.name, () => statSync(file.path));
  if (!stats.isFile()) throw new Failure('invalid-input', `${file.name} is not an ordinary file.`);
  checkFileSize(file.name, stats.size);
  return stats.size;
}

/** The sheets of a workbook, or a text file as one sheet, in whatever encoding and with whatever delimiter. */
export function openSheets(file: FileOnDisk): Sheet[] {
  const size = sizeOf(file);
  const [start = Buffer.alloc(0)] = piecesOf(file, Math.min(size, SAMPLE_BYTES));
  if (isWorkbook(start)) {
    if (size > IMPORT_LIMITS.unpackedWorkbookBytes) throw workbookTooLarge(file.name);
    const bytes = reading(file.name, () => readFileSync(file.path));
    return workbookSheets(file.name, bytes);
  }
  const encoding = encodingOf(start);
  if (!encoding) {
    throw new Failure('invalid-input', `${file.name} is neither text nor a workbook.`, 'Save it as CSV or .xlsx.');
  }
  return [delimitedSheet(file.name, (progress) => textOf(file, size, encoding, progress))];
}
