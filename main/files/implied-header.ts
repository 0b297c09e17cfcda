import { parseContractName } from './contract-names.ts';
import { isDate } from './dates.ts';
import { isMissing, isNumber } from './numbers.ts';
import type { RawCell, Row } from './sheet.ts';

const isContract = (cell: RawCell): boolean => !isNumber(cell) && parseContractName(String(cell)) !== undefined;
const isWrittenDate = (cell: RawCell): boolean => isDate(cell) && !isNumber(cell);
const HOLDS = {
  date: isDate,
  contract: isContract,
  expiry: isWrittenDate,
  settle: (cell: RawCell): boolean => isNumber(cell) || isMissing(cell),
};

const HEADERS: readonly (readonly (keyof typeof HOLDS)[])[] = [
  ['date', 'contract', 'settle'],
  ['date', 'contract', 'expiry', 'settle'],
  ['contract', 'expiry'],
];
/** One row could be a title. */
const ROWS_JUDGED = 3;

/** The header, as row 0, of a sheet that has none and whose first rows can mean only one thing. */
export function impliedHeader(rows: readonly Row[]): Row | undefined {
  const judged = rows.slice(0, ROWS_JUDGED);
  const cells = HEADERS.find((header) =>
    judged.every(
      (row) => row.cells.length === header.length && header.every((heading, i) => HOLDS[heading](row.cells[i] ?? '')),
    ),
  );
  return cells && { number: 0, cells };
}
