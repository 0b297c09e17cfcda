import { read, SSF, type CellObject, type WorkBook } from '@e965/xlsx';
import { toIso } from '../../shared/domain/dates.ts';
import { Failure } from '../../shared/domain/errors.ts';
import { IMPORT_LIMITS, megabytes } from '../../shared/domain/imports/limits.ts';
import type { DateSystem } from '../../shared/domain/imports/spelling.ts';
import { dayOfSerial } from './dates.ts';
import type { RawCell, Row, Sheet } from './sheet.ts';
import { isZip, unpacksWithin } from './zip.ts';

export function workbookTooLarge(fileName: string): Failure {
  return new Failure(
    'too-large',
    `${fileName} is a workbook of more than ${megabytes(IMPORT_LIMITS.unpackedWorkbookBytes)} once unpacked.`,
    'Save its sheets as CSV, which can be far larger.',
  );
}

function parseWorkbook(fileName: string, bytes: Buffer): WorkBook {
  try {
    if (!isZip(bytes) || unpacksWithin(bytes, IMPORT_LIMITS.unpackedWorkbookBytes)) {
      const valuesOnly = { cellText: false, cellHTML: false, cellFormula: false };
      return read(bytes, { ...valuesOnly, dense: true, raw: true, cellNF: true });
    }
  } catch (error) {
    const isLocked = error instanceof Error && /password|encrypt/i.test(error.message);
    throw new Failure(
      'invalid-input',
      isLocked ? `${fileName} is protected by a password.` : `${fileName} is damaged, or is not a workbook.`,
      'Open it in Excel and save a plain copy.',
    );
  }
  throw workbookTooLarge(fileName);
}

const isDateFormat = (SSF as { is_date: (format: string) => boolean }).is_date;

function cellValue(cell: CellObject | undefined, system: DateSystem): RawCell {
  // An error such as #N/A holds its code as a number, which must not pass for a price.
  if (cell?.t === 'e') return '#N/A';
  if (typeof cell?.v !== 'number') return cell?.v === undefined ? '' : String(cell.v).trim();
  const day = typeof cell.z === 'string' && isDateFormat(cell.z) ? dayOfSerial(cell.v, system) : undefined;
  return day === undefined ? cell.v : toIso(day);
}

export function workbookSheets(fileName: string, bytes: Buffer): Sheet[] {
  const workbook = parseWorkbook(fileName, bytes);
  const dateSystem = workbook.Workbook?.WBProps?.date1904 ? '1904' : '1900';
  return workbook.SheetNames.map((tab) => {
    const rows: Row[] = [];
    // The grid is sparse, and forEach passes over its holes.
    workbook.Sheets[tab]?.['!data']?.forEach((line, index) => {
      const cells = Array.from(line, (cell) => cellValue(cell, dateSystem));
      if (cells.some((cell) => cell !== '')) rows.push({ number: index + 1, cells });
    });
    return { fileName, tab, dateSystem, rows: () => rows };
  });
}
