import { Failure } from '../errors.ts';
import { countOf } from '../format.ts';

const MEGABYTE = 1024 * 1024;

/** Past these an import is refused at once. */
export const IMPORT_LIMITS = {
  files: 20_000,
  fileBytes: 500 * MEGABYTE,
  /** A workbook is read whole, unlike a text file. */
  unpackedWorkbookBytes: 100 * MEGABYTE,
  rowCharacters: MEGABYTE,
  columns: 16_384,
  quotes: 20_000_000,
  rates: 1_000_000,
  /** Counted anew in each file. */
  contracts: 500_000,
  /** Calendar days from first price to last, summed over contracts. Memory follows this, not the count of quotes. */
  contractDays: 60_000_000,
} as const;

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / MEGABYTE)} MB`;
}

export function checkFileSize(name: string, bytes: number): void {
  if (bytes <= IMPORT_LIMITS.fileBytes) return;
  throw new Failure(
    'too-large',
    `${name} is ${megabytes(bytes)}, and the limit is ${megabytes(IMPORT_LIMITS.fileBytes)}.`,
    'Split it by market or by year.',
  );
}

export function checkFileCount(count: number): void {
  if (count <= IMPORT_LIMITS.files) return;
  throw new Failure(
    'too-large',
    `One import takes at most ${countOf(IMPORT_LIMITS.files, 'file')}.`,
    'Import them in parts.',
  );
}
