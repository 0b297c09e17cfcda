import { execFileSync, spawnSync } from 'node:child_process';
import * as XLSX from '@e965/xlsx';
import { describeIf } from './prerequisites.ts';

export function describeWithPdfReader(name: string, suite: () => void) {
  describeIf(!spawnSync('pdftotext', ['-v']).error, 'pdftotext is not installed; it comes with Poppler.', name, suite);
}

/** The text of each page as Poppler reads it, with runs of spaces closed up. */
export function pdfPages(content: Buffer) {
  const text = execFileSync('pdftotext', ['-layout', '-', '-'], { input: content, encoding: 'utf8' });
  return text.replace(/ +/g, ' ').split('\f').slice(0, -1);
}

/** The words that stray from the printed width of an A4 page. */
export function wordsOutsideMargins(content: Buffer) {
  const boxes = execFileSync('pdftotext', ['-bbox', '-', '-'], { input: content, encoding: 'utf8' });
  const words = [...boxes.matchAll(/<word xMin="(.+?)".*? xMax="(.+?)".*?>(.*?)</g)];
  if (words.length === 0) throw new Error('The PDF has no words.');
  return words.filter(([, left, right]) => +left < 40 || +right > 556).map((match) => match[3]);
}

/** Read by SheetJS, which has no code in common with the writer. */
export const workbookOf = (content: Buffer) => XLSX.read(content, { cellNF: true, bookFiles: true });

export const sheetRows = (workbook, sheet: string) => XLSX.utils.sheet_to_json(workbook.Sheets[sheet], { header: 1 });

export function htmlText(content: Buffer) {
  const text = content.toString().replace(/<style[^]*?<\/style>|<[^>]*>/g, ' ');
  return text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(+code)).replace(/\s+/g, ' ');
}
