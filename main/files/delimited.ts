import Papa from 'papaparse';
import { Failure } from '../../shared/domain/errors.ts';
import { countOf } from '../../shared/domain/format.ts';
import { IMPORT_LIMITS } from '../../shared/domain/imports/limits.ts';
import type { Progress } from '../../shared/domain/progress.ts';
import { isNumber } from './numbers.ts';
import { badInput, type Row, type Sheet } from './sheet.ts';

/** A text, piece by piece from its start. */
export type TextSource = (progress?: Progress) => Iterable<string>;

const DELIMITERS = ['\t', ';', ',', '|'];
/** Excel's way to declare a delimiter. */
const DECLARATION = /^"?sep=(.)"?\n/i;

/** Each line ends in one line feed, however it was saved, and no piece ends inside a line. */
function* wholeLines(pieces: Iterable<string>, fileName: string): Generator<string> {
  const tidy = (text: string): string => text.replace(/\r\r?\n|\r/g, '\n').replaceAll('\u001a', '');
  let rest = '';
  for (const piece of pieces) {
    const text = rest + piece;
    // A carriage return at the very end may be the first half of a line break.
    const end = text.lastIndexOf('\n') + 1 || text.lastIndexOf('\r', text.length - 3) + 1;
    rest = text.slice(end);
    if (rest.length > IMPORT_LIMITS.rowCharacters) {
      throw new Failure('too-large', `${fileName} has a line of over a million characters, so it is not a table.`);
    }
    if (end > 0) yield tidy(text.slice(0, end));
  }
  if (rest) yield tidy(`${rest}\n`);
}

function parse(text: string, delimiter: string): Papa.ParseResult<string[]> {
  return new Papa.Parser({ delimiter, newline: '\n' }).parse(text, 0, true) as Papa.ParseResult<string[]>;
}

/** Whether a cell still holds a delimiter. The commas of a number, or of `Jan 2, 2024`, are not one. */
const isUncut = (cell: string): boolean => /[\t;|]/.test(cell) || (/,\S/.test(cell) && !isNumber(cell));

/** The right delimiter cuts the most cells cleanly. Only lines with a digit count, since titles have commas too. */
function delimiterOf(sample: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const rows = parse(sample, delimiter).data.filter((cells) => cells.length > 1);
    const weightOf = (cells: string[]): number => (/\d/.test(cells.join()) ? 1 : 0.01);
    return rows.reduce(
      (score, cells) => score + weightOf(cells) * cells.filter((cell) => !isUncut(cell.trim())).length,
      0,
    );
  });
  const best = Math.max(...scores);
  return best === 0 ? ',' : (DELIMITERS[scores.indexOf(best)] ?? ',');
}

/** `="0123"` is how some programs keep Excel from converting a value. */
function cleanCell(cell: string): string {
  const text = cell.trim();
  return text.startsWith('="') && text.endsWith('"') ? text.slice(2, -1) : text;
}

function* rowsOf(lines: Iterable<string>, delimiter: string, fileName: string): Generator<Row> {
  const spaceBeforeQuote = new RegExp(`(^|[\\n${delimiter.replace(/[\\\]^-]/, '\\$&')}]) +"(?!")`, 'g');
  const unclosed = (number: number): Failure =>
    badInput(`${fileName}, row ${number}`, 'a quotation mark is opened and not closed where its cell ends.');
  let number = 0;
  let rest = '';
  for (const piece of lines) {
    const text = rest + (piece.includes(' "') ? piece.replace(spaceBeforeQuote, '$1"') : piece);
    const { data, errors, meta } = parse(text, delimiter);
    const brokenRow = errors[0]?.row;
    const isClean = !/[^\S\n]|"/.test(text);
    for (const [index, raw] of data.entries()) {
      number++;
      if (index === brokenRow) throw unclosed(number);
      if (number === 1 && DECLARATION.test(text)) continue;
      if (raw.length > IMPORT_LIMITS.columns) {
        throw new Failure(
          'too-large',
          `${fileName}, row ${number} has more than ${countOf(IMPORT_LIMITS.columns, 'column')}.`,
        );
      }
      const cells = isClean ? raw : raw.map(cleanCell);
      if (cells.some((cell) => cell !== '')) yield { number, cells };
    }
    rest = text.slice(meta.cursor);
    if (rest.length > IMPORT_LIMITS.rowCharacters) break;
  }
  if (rest) throw unclosed(number + 1);
}

export function delimitedSheet(fileName: string, source: TextSource): Sheet {
  const [start = ''] = wholeLines(source(), fileName);
  const sample = start.slice(0, start.indexOf('\n', 8000) + 1 || undefined);
  const delimiter = DECLARATION.exec(sample)?.[1] ?? delimiterOf(sample);
  return {
    fileName,
    delimiter,
    rows: (progress) => rowsOf(wholeLines(source(progress), fileName), delimiter, fileName),
  };
}

/** Text from the clipboard or a text box. */
export function textSheet(name: string, text: string): Sheet {
  return delimitedSheet(name, () => [`${text.replace(/^\ufeff/, '')}\n`]);
}
