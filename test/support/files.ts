import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { utils, write } from '@e965/xlsx';
import { onTestFinished } from 'vitest';

/** Writes a file that lasts until the test ends. Its name may begin with folders. */
export function fileWith(name: string, content: string | Uint8Array) {
  const folder = mkdtempSync(join(tmpdir(), 'cantilever-file-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return { path, name: basename(name) };
}

/** A cell that Excel shows as a date. */
export const dateCell = (serial: number, format = 'yyyy-mm-dd') => ({ t: 'n', v: serial, z: format });

export function workbookBytes(sheets: Record<string, unknown[][]>, { bookType = 'xlsx', date1904 = false } = {}) {
  const workbook = { ...utils.book_new(), Workbook: { WBProps: { date1904 } } };
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(workbook, utils.aoa_to_sheet(rows), name);
  return write(workbook, { type: 'buffer', bookType, compression: true });
}
